// posse_simulate: a deterministic run on any number of ranks, all in this one thread. The search is
// the one that `mpirun posse --deterministic` makes, without the cost of starting the processes.

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <deque>
#include <map>

#include "cnf/dimacs.hpp"
#include "driver/checked.hpp"
#include "driver/epochs.hpp"
#include "mpi/codec.hpp"

namespace posse {
namespace {

/// For each rank, the senders and bytes of the messages that wait for it.
using Queues = std::vector<std::deque<std::pair<uint32_t, Bytes>>>;

class SimulatedRank final : public Transport {
 public:
  SimulatedRank(const Job& job, Queues& queues, uint32_t rank, Observer& observer,
                const Borrowed& borrowed)
      : queues_(queues),
        rank_(rank),
        loop_(job, *this, observer, {.allows_threads = false}, borrowed) {}

  RankLoop& loop() { return loop_; }

  uint32_t rank() const override { return rank_; }
  uint32_t size() const override { return static_cast<uint32_t>(queues_.size()); }
  bool flushed() override { return true; }
  size_t send(uint32_t to, Message message) override {
    return queues_[to].emplace_back(rank_, encode(std::move(message))).second.size();
  }
  std::optional<Envelope> poll() override {
    auto& queue = queues_[rank_];
    if (queue.empty()) return std::nullopt;
    Envelope envelope{queue.front().first, decode_message(queue.front().second)};
    queue.pop_front();
    return envelope;
  }

 private:
  Queues& queues_;
  uint32_t rank_;
  RankLoop loop_;
};

/// Rank 0's observer. The limit is on `work`.
struct Watch final : Observer {
  explicit Watch(double most_seconds) : limit(most_seconds) {}

  void on_epoch(const EpochStart& /*epoch*/) override { ++epochs; }
  void on_progress(const Progress& progress) override { is_late = progress.work_seconds >= limit; }
  std::optional<std::string> interruption() override {
    return is_late ? std::optional<std::string>(Verdict::kOutOfTime) : std::nullopt;
  }

  double limit;
  bool is_late = false;
  uint32_t epochs = 0;
};

/// Each rank runs until it has to wait, so that it finds its own data in the cache as on a core of
/// its own.
void run_all(std::deque<SimulatedRank>& ranks) {
  std::vector<RankLoop::Activity> last(ranks.size(), RankLoop::Activity::Waiting);
  while (std::ranges::count(last, RankLoop::Activity::Done) < std::ssize(last)) {
    for (size_t rank = 0; rank < ranks.size(); ++rank) {
      if (last[rank] == RankLoop::Activity::Done) continue;
      do last[rank] = ranks[rank].loop().step();
      while (last[rank] == RankLoop::Activity::Worked);
    }
  }
}

RunResult run_epochs(Job input, uint32_t count, Observer& watch) {
  Epochs epochs(std::move(input), {.ranks = count, .wants_one_verdict = true}, watch);
  Observer nobody;
  Job job;
  while (std::optional<Job> next = epochs.take_job()) {
    next->complete_from(job);
    job = std::move(*next);
    Queues queues(count);
    std::deque<SimulatedRank> ranks;
    ranks.emplace_back(job, queues, 0, epochs, epochs.begin(job));
    for (uint32_t rank = 1; rank < count; ++rank)
      ranks.emplace_back(job, queues, rank, nobody, Borrowed());
    run_all(ranks);
    RunResult& result = ranks.front().loop().result();
    const bool goes_on = result.verdict.end == Verdict::End::OfEpoch;
    epochs.end(std::move(result));
    ranks.clear();
    if (goes_on) epochs.prepare_next();
  }
  return epochs.take_result();
}

/// The percentage of the engines' CPU time that each kind had, as in `cdcl:97,paws:3`.
std::string shares_text(std::span<const EngineReport> engines, double searching) {
  std::map<std::string, double> percentages;
  for (const EngineReport& engine : engines)
    percentages[engine.name] += 100 * engine.seconds / searching;
  std::string text;
  for (const auto& [name, percentage] : percentages) {
    if (percentage >= 0.5)
      text += fmt::format("{}{}:{:.0f}", text.empty() ? "" : ",", name, percentage);
  }
  return text;
}

void print_result(const RunResult& result, const Verdict& verdict, uint32_t epochs) {
  Counters sum;
  double searching = 0;
  for (const EngineReport& engine : result.ranks.engines) {
    for (const CounterField& field : kCounterFields)
      sum.*field.member += engine.counters.*field.member;
    searching += engine.seconds;
  }
  const Progress& progress = result.progress;
  const auto winner = std::ranges::find(result.ranks.engines, verdict.winner, &EngineReport::id);
  const TimeSpent spent(result.ranks);
  const double had = searching + spent.exchange;
  const char* const known = verdict.status == Status::Satisfiable ? "SAT" : "UNSAT";
  fmt::print(
      "{} work={:.3f} winner={} conflicts={} nodes={} "
      "imported={} used={} rounds={} busiest_bytes_a_round={} shares={} "
      "simplifying={:.2f} exchanging={:.2f} offered={} repeated={} epochs={} peak_mib={}\n",
      verdict.status == Status::Unknown ? "UNKNOWN" : known, progress.work_seconds,
      verdict.status == Status::Unknown ? "-" : winner->name, sum.conflicts, sum.nodes,
      sum.clauses_imported, sum.imports_used, progress.rounds,
      result.ranks.traffic.rank_bytes / std::max<uint64_t>(1, progress.rounds),
      shares_text(result.ranks.engines, searching), spent.simplification / had,
      spent.exchange / had, sum.clauses_exported, progress.clauses_repeated, epochs,
      result.ranks.peak_rank_bytes >> 20);
}

int simulate(int argc, char** argv) {
  CLI::App app(
      "Prints the answer; `work`, the seconds that its ticks stand for, which are free of noise; "
      "`shares`, the percentage of the engines' CPU time for each kind; the shares of all CPU time "
      "in which the ranks simplify and exchange; and the memory of all ranks together. For a "
      "simulated time, use posse-study.");
  std::string path;
  Settings settings;
  uint32_t count = 1;
  double limit = 600;
  std::string share = "all";
  app.add_option("FILE", path, "DIMACS CNF")->required();
  app.add_option("--ranks", count)->check(CLI::Range(1, 1 << 16))->capture_default_str();
  app.add_option("--portfolio", settings.portfolio)->capture_default_str();
  app.add_option("--without", settings.without, "rules or approaches of auto, with commas");
  app.add_option("--share", share)
      ->check(CLI::IsMember({"all", "clauses", "assignments", "none"}))
      ->capture_default_str();
  app.add_option("--seed", settings.seed)->capture_default_str();
  app.add_option("--time-limit", limit, "of `work`")->capture_default_str();
  CLI11_PARSE(app, argc, argv);

  settings.deterministic = true;
  settings.share_clauses = share == "all" || share == "clauses";
  settings.share_assignments = share == "all" || share == "assignments";
  const Input input = read_dimacs_file(path);
  Job job = make_job(settings, input.formula);
  job.constraints = input.constraints;
  Watch watch(limit);
  const RunResult result = run_epochs(std::move(job), count, watch);
  const Verdict verdict = checked(result.verdict, input.formula, input.constraints);
  if (verdict.failed) throw std::runtime_error(verdict.reason);
  print_result(result, verdict, watch.epochs);
  return 0;
}

}  // namespace
}  // namespace posse

int main(int argc, char** argv) {
  try {
    return posse::simulate(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "posse_simulate: error: %s\n", error.what());
    return 1;
  }
}
