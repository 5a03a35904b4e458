#include "api/arguments.hpp"
#include "api/callbacks.hpp"
#include "base/clock.hpp"
#include "driver/driver.hpp"
#include "driver/outputs.hpp"
#include "mpi/mpi_world.hpp"
#include "posse/mpi.hpp"
#include "session/solver_counts.hpp"

namespace posse {
namespace {

Request request_for(const RunOptions& options) {
  Request request;
  request.settings = settings_for(options);
  if (!(options.checkpoint_interval >= 0))
    throw UserError("the checkpoint interval must be 0 or more seconds");
  request.settings.host_memory = options.host_memory.value_or(0);
  request.settings.scratch_dir = options.scratch_dir;
  request.time_limit = options.time_limit;
  request.proof_path = options.proof_path;
  request.text_proof =
      options.proof_format == ProofFormat::Text || options.proof_format == ProofFormat::LratText;
  request.settings.lrat =
      options.proof_format == ProofFormat::Lrat || options.proof_format == ProofFormat::LratText;
  if (options.proof_format == ProofFormat::Parts) request.keep_parts_in(options.proof_path);
  request.checkpoint_path = options.checkpoint_path;
  request.checkpoint_interval = options.checkpoint_interval;

  check_outputs({proof_output(request), {OutputKind::Checkpoint, options.checkpoint_path}}, {});
  check_scratch_folder(request);
  return request;
}

/// On rank 0, after a run.
Statistics statistics_of(const Driver& driver) {
  const RunResult& result = driver.result();
  Statistics statistics{.seconds = driver.elapsed(),
                        .best_falsified = driver.best_falsified().value_or(0),
                        .rounds = result.progress.rounds,
                        .clauses_shared = result.progress.clauses_shared,
                        .subtrees_refuted = result.progress.subtrees_refuted};
  const EngineReport* winner = winner_of(result);
  for (const EngineReport& engine : result.ranks.engines) {
    EngineStatistics entry{.rank = static_cast<int>(engine.id.rank),
                           .name = engine.name,
                           .won = &engine == winner,
                           .seconds = engine.seconds};
    for (const CounterField& field : kCounterFields)
      entry.counters.emplace(field.name, engine.counters.*field.member);
    const cdcl::Statistics solver = solver_counts(engine.counters);
    for (const cdcl::StatisticField& field : cdcl::kStatisticFields)
      entry.counters.emplace("cdcl." + std::string(field.name), solver.*field.member);
    statistics.engines.push_back(std::move(entry));
  }
  return statistics;
}

/// One call of the library on one rank.
class Call final : private Client {
 public:
  Call(World& world, const Cnf& cnf, const RunOptions& options)
      : world_(world), cnf_(cnf), options_(options), driver_(world, *this, wall_seconds()) {}

  RunReport run() {
    const bool first = world_.transport().rank() == 0;
    if (first) callbacks_.attempt([&] { load(); });
    Verdict verdict = driver_.solve().verdict;
    if (first && driver_.problem() == nullptr) verdict = callbacks_.failure().value();
    if (first && verdict.status == Status::Satisfiable)
      verdict.model.resize(static_cast<size_t>(cnf_.variables()));
    verdict = std::get<Verdict>(world_.announce(std::move(verdict)).value());
    callbacks_.pass_on(verdict);

    report_.status = verdict.status;
    report_.reason = std::move(verdict.reason);
    for (Var var = 0; var < verdict.model.size(); ++var)
      report_.model.push_back(Lit(var, verdict.model[var] != 0).dimacs());
    if (first) {
      report_.resumed = driver_.resumption() != nullptr;
      report_.proof_written = driver_.proof_written();
      report_.statistics = statistics_of(driver_);
    }
    return std::move(report_);
  }

 private:
  void load() {
    const auto read = [this] {
      return Input{CnfAccess::formula(cnf_), static_cast<Var>(cnf_.variables()), {}};
    };
    driver_.load(request_for(options_), read, Driver::Reading::OnThisThread);
  }

  std::optional<std::string> interruption() override { return callbacks_.interruption(); }
  void on_progress(const Progress& progress) override {
    callbacks_.on_progress(driver_.elapsed(), progress);
  }
  void on_warning(const std::string& warning) override { report_.warnings.push_back(warning); }
  std::optional<std::string> abandonment() override {
    return callbacks_.failure() ? interruption() : std::nullopt;
  }
  void on_file_fault(const std::string& /*path*/, const UserError& error) override {
    if (report_.file_error.empty()) report_.file_error = error.what();
  }

  World& world_;
  const Cnf& cnf_;
  const RunOptions& options_;
  RunReport report_;
  Callbacks callbacks_{options_};
  Driver driver_;
};

}  // namespace

RunReport run(const Cnf& cnf, const RunOptions& options) {
  return Call(*lone_world(), cnf, options).run();
}

RunReport run(MPI_Comm communicator, const Cnf& cnf, const RunOptions& options) {
  return Call(*world_of(communicator), cnf, options).run();
}

Solution solve(const Cnf& cnf, const SolveOptions& options) {
  return run(cnf, RunOptions{options});
}

Solution solve(MPI_Comm communicator, const Cnf& cnf, const SolveOptions& options) {
  return run(communicator, cnf, RunOptions{options});
}

}  // namespace posse
