#include "support/cluster.hpp"

#include <deque>
#include <map>

#include "mpi/codec.hpp"
#include "posse/error.hpp"
#include "support/checkpoints.hpp"

namespace posse::testing {
namespace {

struct Wires {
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
  void on_epoch(const EpochStart& epoch) override {
    if (wires_.network.epochs != nullptr) wires_.network.epochs->push_back(epoch);
  }
  bool checkpoint_due() override { return wires_.network.disk->every_round; }
  void on_save_ended(const Checkpoint& /*checkpoint*/, const std::string& fault) override {
    wires_.network.disk->faults += fault.empty() ? 0 : 1;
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
  Wires& wires_;
  uint32_t rank_;
  uint64_t rounds_ = 0;
  uint64_t proof_calls_ = 0;
};

/// Returns whether it has ended at a boundary.
bool run_epoch(const Job& job, Wires& wires, std::deque<Node>& nodes, Epochs& epochs) {
  const Network& network = wires.network;
  const uint32_t ranks = job.epoch.ranks.value();
  std::vector<std::unique_ptr<RankLoop>> loops;
  for (uint32_t rank = 0; rank < ranks; ++rank) {
    Host own;
    for (const Host& host : network.hosts) {
      if (std::ranges::count(host.ranks, rank) > 0) own = host;
    }
    Node& node = nodes[rank];
    loops.push_back(rank == 0
                        ? std::make_unique<RankLoop>(job, node, epochs, own, epochs.begin(job))
                        : std::make_unique<RankLoop>(job, node, node, own));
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
  const bool goes_on = loops[0]->result().verdict.end == Verdict::End::OfEpoch;
  epochs.end(std::move(loops[0]->result()));
  return goes_on;
}

}  // namespace

void Disk::write_steps(uint64_t offset, std::string_view more) {
  if (refuses && refuses()) throw UserError("the disk is full");
  steps.replace(offset, more.size(), more);
}

void Disk::write(const Checkpoint& checkpoint) {
  if (refuses && refuses()) throw UserError("the disk is full");
  checkpoints.push_back(checkpoint);
}

RunResult run_cluster(const Job& job, uint32_t ranks, const Network& network) {
  Wires wires{network, Random(network.seed), 0, {}};
  wires.in_flight.resize(ranks);
  std::deque<Node> nodes;
  for (uint32_t rank = 0; rank < ranks; ++rank) nodes.emplace_back(wires, rank);
  Epochs::Setup setup{.ranks = ranks, .policy = network.epoch_policy, .storage = network.disk};
  setup.wants_one_verdict = network.may_restrict;
  if (network.disk != nullptr && !network.disk->checkpoints.empty())
    setup.resumed = through_a_file(network.disk->checkpoints.back(), FormulaStamp::of(job.formula));
  Epochs epochs(job, std::move(setup), nodes[0]);
  Job last;
  while (std::optional<Job> next = epochs.take_job()) {
    next->complete_from(last);
    last = std::move(*next);
    if (run_epoch(last, wires, nodes, epochs)) epochs.prepare_next();
  }
  return epochs.take_result();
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
