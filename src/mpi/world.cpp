#include "mpi/mpi_world.hpp"

#include <algorithm>
#include <boost/mpi/collectives/all_gather.hpp>
#include <boost/mpi/environment.hpp>

#include "base/memory_grant.hpp"
#include "base/text.hpp"
#include "mpi/broadcast.hpp"
#include "mpi/lone_world.hpp"
#include "mpi/mpi_transport.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

using Communicator = boost::mpi::communicator;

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

  std::optional<Job> share(std::optional<Job> job,
                           const std::function<bool()>& interrupted) override {
    shared_ = true;
    return broadcast_job({all_, host_, chunk_bytes()}, std::move(job), interrupted);
  }

  Announcement announce(Announcement announcement) override {
    return broadcast_announcement({all_, host_, chunk_bytes()}, std::move(announcement));
  }

  void dismiss() override {
    if (!shared_) share(std::nullopt, {});
  }

 private:
  Communicator all_;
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
