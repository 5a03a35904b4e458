#include "support/cluster.hpp"

#include <map>

#include "exchange/saved_proof.hpp"
#include "mpi/codec.hpp"
#include "posse/error.hpp"

namespace posse::testing {
namespace {

struct Wires {
  const Job& job;
  const Network& network;
  Random random;
  uint64_t now = 0;
  /// For each rank, by time of arrival: the sender and the bytes.
  std::vector<std::multimap<uint64_t, std::pair<uint32_t, Bytes>>> in_flight;
};

class Node final : public Transport, public Observer {
 public:
  Node(Wires& wires, uint32_t rank) : wires_(wires), rank_(rank) {}

  uint32_t rank() const override { return rank_; }
  uint32_t size() const override { return static_cast<uint32_t>(wires_.in_flight.size()); }
  bool flushed() override { return true; }

  size_t send(uint32_t to, Message message) override {
    if (wires_.network.tap) wires_.network.tap(message);
    const uint64_t arrival = wires_.now + wires_.random.below(wires_.network.longest_delay + 1);
    return wires_.in_flight[to]
        .emplace(arrival, std::pair(rank_, encode(std::move(message))))
        ->second.second.size();
  }

  std::optional<Envelope> poll() override {
    auto& queue = wires_.in_flight[rank_];
    if (queue.empty() || queue.begin()->first > wires_.now) return std::nullopt;
    const auto arrived = queue.extract(queue.begin());
    return Envelope{arrived.mapped().first, decode_message(arrived.mapped().second)};
  }

  void on_progress(const Progress& progress) override { rounds_ = progress.rounds; }
  bool checkpoint_due() override { return disk().every_round; }
  void on_saved_steps(uint64_t offset, std::string_view steps) override {
    try_disk();
    disk().steps.replace(offset, steps.size(), steps);
  }
  void on_checkpoint(const Checkpoint& checkpoint) override {
    try_disk();
    disk().checkpoints.push_back(checkpoint);
  }
  void on_save_ended(const std::string& fault) override { disk().faults += fault.empty() ? 0 : 1; }
  void begin_with_saved_proof(ProofLog& log) override {
    const auto read = [this](uint64_t offset, size_t size) {
      return disk().steps.substr(offset, size);
    };
    SavedProof(wires_.job.start, wires_.job.formula, read, "steps").hand_over(log);
  }

  bool on_proof(std::string_view steps) override {
    *wires_.network.proof += steps;
    return ++proof_calls_ <= wires_.network.proof_calls;
  }

  std::optional<std::string> interruption() override {
    if (rounds_ < wires_.network.most_rounds) return std::nullopt;
    return "enough rounds";
  }

 private:
  Disk& disk() const { return *wires_.network.disk; }
  void try_disk() const {
    if (disk().refuses && disk().refuses()) throw UserError("the disk is full");
  }

  Wires& wires_;
  uint32_t rank_;
  uint64_t rounds_ = 0;
  uint64_t proof_calls_ = 0;
};

}  // namespace

RunResult run_cluster(const Job& job, uint32_t ranks, const Network& network) {
  Wires wires{job, network, Random(network.seed), 0, {}};
  wires.in_flight.resize(ranks);
  std::vector<std::unique_ptr<Node>> nodes;
  std::vector<std::unique_ptr<RankLoop>> loops;
  for (uint32_t rank = 0; rank < ranks; ++rank) {
    Node& node = *nodes.emplace_back(std::make_unique<Node>(wires, rank));
    Host own;
    for (const Host& host : network.hosts) {
      if (std::ranges::count(host.ranks, rank) > 0) own = host;
    }
    loops.push_back(std::make_unique<RankLoop>(job, node, node, own));
  }
  std::vector<uint8_t> done(ranks);
  for (uint32_t running = ranks; running > 0; ++wires.now) {
    for (uint32_t rank = 0; rank < ranks; ++rank) {
      if (done[rank] || wires.random.below(4) == 0) continue;
      if (rank == network.slow_rank && wires.now % 100 != 99) continue;
      done[rank] = loops[rank]->step() == RankLoop::Activity::Done;
      running -= done[rank];
    }
  }
  for (const auto& queue : wires.in_flight) {
    if (!queue.empty()) throw std::logic_error("a message was left in flight");
  }
  return loops[0]->result();
}

Job job_for(const Formula& formula, const std::string& portfolio, uint64_t seed) {
  Settings settings;
  settings.portfolio = portfolio;
  settings.seed = seed;
  settings.deterministic = true;
  return make_job(settings, formula);
}

uint64_t total(const RunResult& result, uint64_t Counters::*counter) {
  uint64_t sum = 0;
  for (const EngineReport& engine : result.ranks.engines) sum += engine.counters.*counter;
  return sum;
}

}  // namespace posse::testing
