#include "mpi/mpi_world.hpp"

#include <algorithm>
#include <atomic>
#include <boost/mpi/collectives.hpp>
#include <boost/mpi/environment.hpp>

#include "base/memory_grant.hpp"
#include "base/text.hpp"
#include "mpi/barrier.hpp"
#include "mpi/host_memory.hpp"
#include "mpi/lone_world.hpp"
#include "mpi/mpi_transport.hpp"
#include "posse/error.hpp"
#include "snapshot/flat_view.hpp"

namespace posse {
namespace {

using Communicator = boost::mpi::communicator;

/// The most that goes at once, because MPI counts in `int`. That of rank 0 holds.
size_t chunk_bytes() {
  constexpr int kUsual = 1 << 26;
  const int wanted = parse_number<int>(environment_variable("POSSE_CHUNK_BYTES")).value_or(0);
  return static_cast<size_t>(wanted > 0 ? wanted : kUsual);
}

bool mpi_is_running() {
  return boost::mpi::environment::initialized() && !boost::mpi::environment::finalized();
}

bool threads_are_allowed() {
  return !mpi_is_running() ||
         boost::mpi::environment::thread_level() >= boost::mpi::threading::funneled;
}

Communicator ranks_of_this_host(const Communicator& all) {
  MPI_Comm host = MPI_COMM_NULL;
  BOOST_MPI_CHECK_RESULT(MPI_Comm_split_type,
                         (all, MPI_COMM_TYPE_SHARED, all.rank(), MPI_INFO_NULL, &host));
  return {host, boost::mpi::comm_take_ownership};
}

/// Collective. The ranks may be in different control groups, and must plan with the same figure.
Host describe_host(const Communicator& all, const Communicator& ranks) {
  Host host{.allows_threads = threads_are_allowed()};
  boost::mpi::all_gather(ranks, static_cast<uint32_t>(all.rank()), host.ranks);
  std::vector<uint64_t> grants;
  boost::mpi::all_gather(ranks, granted_memory(static_cast<uint32_t>(ranks.size())), grants);
  host.memory = std::ranges::min(grants);
  return host;
}

class MpiWorld final : public World {
 public:
  MpiWorld(MPI_Comm communicator, std::shared_ptr<CallerMemory> caller)
      : all_(communicator, boost::mpi::comm_duplicate) {
    description_.caller = std::move(caller);
  }

  Transport& transport() override { return transport_; }
  Host host() const override { return description_; }

  /// The formulas and the snapshot go to one rank on each host, and the others map that rank's
  /// copy.
  std::optional<Job> share(std::optional<Job> job,
                           const std::function<bool()>& interrupted) override {
    shared_ = true;
    if (all_.size() == 1) return job;
    const Bytes bytes = broadcast_bytes(job ? encode(*job) : Bytes());
    if (bytes.empty()) return std::nullopt;
    // A block for each, because a formula may outlast the epoch.
    std::array<std::unique_ptr<FlatView>, 3> sources;
    if (job) sources[0] = std::make_unique<FlatView>(job->formula);
    if (job && job->input.size() > 0) sources[1] = std::make_unique<FlatView>(job->input);
    if (job && job->start.search) sources[2] = std::make_unique<FlatView>(*job->start.search);
    std::array<std::shared_ptr<const char>, 3> blocks;
    for (size_t i = 0; i < blocks.size(); ++i) {
      const auto block = broadcast_block(sources[i].get(), interrupted);
      if (!block) return std::nullopt;
      blocks[i] = *block;
    }
    const auto& [formula, input, snapshot] = blocks;
    Job shared = decode_job(bytes);
    shared.formula = formula_in(formula);
    if (input) shared.input = formula_in(input);
    if (snapshot) shared.start.search = snapshot_in(snapshot);
    return shared;
  }

  Announcement announce(Announcement announcement) override {
    if (all_.size() == 1) return announcement;
    if (all_.rank() != 0) return decode_announcement(broadcast_bytes({}));
    broadcast_bytes(encode(announcement));
    return announcement;
  }

  void dismiss() override {
    if (!shared_) share(std::nullopt, {});
  }

 private:
  /// Rank 0's `bytes`, whose size the others need not know.
  Bytes broadcast_bytes(Bytes bytes) {
    sleep_until_all_arrive(all_);
    std::array<uint64_t, 2> sizes{bytes.size(), chunk_bytes()};
    boost::mpi::broadcast(all_, sizes.data(), sizes.size(), 0);
    const auto [size, chunk] = sizes;
    bytes.resize(size);
    for (size_t done = 0; done < size; done += chunk) {
      boost::mpi::broadcast(all_, &bytes[done], static_cast<int>(std::min(chunk, size - done)), 0);
    }
    return bytes;
  }

  /// Rank 0's `source`, once on each host. Null if that is, and nothing if rank 0 is interrupted.
  std::optional<std::shared_ptr<const char>> broadcast_block(
      const FlatView* source, const std::function<bool()>& interrupted) {
    std::array<uint64_t, 2> sizes{source != nullptr ? source->bytes() : 0, chunk_bytes()};
    boost::mpi::broadcast(all_, sizes.data(), sizes.size(), 0);
    const auto [size, chunk] = sizes;
    if (size == 0) return nullptr;

    std::shared_ptr<char> memory = allocate_together(host_, size);
    const bool receives = !memory || host_.rank() == 0;
    if (!memory) {
      const auto own = std::make_shared<Bytes>(size);
      memory = {own, own->data()};
    }
    const Communicator receivers = all_.split(receives ? 0 : 1);
    for (size_t done = 0; done < size; done += chunk) {
      int given_up = interrupted && interrupted() ? 1 : 0;
      boost::mpi::broadcast(all_, given_up, 0);
      if (given_up != 0) return std::nullopt;
      const std::span piece(memory.get() + done, std::min(chunk, size - done));
      if (source != nullptr) source->copy(done, piece);
      if (receives)
        boost::mpi::broadcast(receivers, piece.data(), static_cast<int>(piece.size()), 0);
    }
    // MPI promises nothing about memory that it did not map, so the barrier has fences of its own.
    std::atomic_thread_fence(std::memory_order_release);
    sleep_until_all_arrive(host_);
    std::atomic_thread_fence(std::memory_order_acquire);
    return memory;
  }

  Communicator all_;
  /// The ranks that share memory with this one.
  Communicator host_ = ranks_of_this_host(all_);
  Host description_ = describe_host(all_, host_);
  MpiTransport transport_{all_};
  bool shared_ = false;
};

}  // namespace

std::unique_ptr<World> lone_world(std::shared_ptr<CallerMemory> caller) {
  return std::make_unique<LoneWorld>(threads_are_allowed(), std::move(caller));
}

std::unique_ptr<World> world_of(MPI_Comm communicator, std::shared_ptr<CallerMemory> caller) {
  if (!mpi_is_running()) throw UserError("MPI is not running");
  int is_inter = 0;
  if (communicator != MPI_COMM_NULL) MPI_Comm_test_inter(communicator, &is_inter);
  if (communicator == MPI_COMM_NULL || is_inter != 0)
    throw UserError("Posse needs an intra-communicator");
  return std::make_unique<MpiWorld>(communicator, std::move(caller));
}

}  // namespace posse
