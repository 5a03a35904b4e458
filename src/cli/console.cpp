#include "cli/console.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/memory_grant.hpp"
#include "base/text.hpp"
#include "cli/check_parts.hpp"
#include "cli/output.hpp"
#include "cli/signals.hpp"
#include "mpi/launch.hpp"
#include "planning/host_plan.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

/// For someone who has not read the manual. It leaves out the kinds of search that are not running.
std::string progress_line(const Progress& progress, double flips_per_second, bool lists_models) {
  std::vector<std::string> parts;
  if (progress.conflicts > 0) parts.push_back(counted(progress.conflicts, "conflict"));
  if (progress.cdcl && progress.cdcl->open_variables)
    parts.push_back(counted(*progress.cdcl->open_variables, "variable") +
                    " left after simplifying");
  if (progress.cover > 0) {
    // Rounded down, so that 100% means the end.
    parts.push_back(fmt::format("{:.1f}% of the search tree {}",
                                std::floor(1000 * progress.cover) / 10,
                                lists_models ? "done" : "refuted"));
  }
  if (progress.flips > 0) parts.push_back(fmt::format("{:.2f} M flips/s", flips_per_second / 1e6));
  if (progress.best_falsified)
    parts.push_back("best assignment: " + counted(*progress.best_falsified, "clause") + " false");
  if (progress.clauses_shared > 0)
    parts.push_back(counted(progress.clauses_shared, "clause") + " shared");
  return parts.empty() ? "the engines are at work, with nothing to show yet"
                       : fmt::to_string(fmt::join(parts, "; "));
}

}  // namespace

int Console::lead(SolveCommand command, NamedPipes& pipes) {
  command_ = std::move(command);
  pipes_ = &pipes;
  files_.emplace(command_, pipes);
  check_launch(ranks());
  check_outputs(command_.outputs(),
                {command_.input.path, command_.config_path, command_.phases_path});
  check_scratch_folder(command_);
  writes_files_ = !command_.settings.log_dir.empty() ||
                  !std::ranges::all_of(command_.outputs(), is_standard_output, &Output::path);
  log_.to_console(command_.verbosity);
  if (const std::string& folder = command_.settings.log_dir; !folder.empty()) {
    for (uint32_t rank = 0; rank < ranks(); ++rank)
      check_replaceable({OutputKind::Log, Log::path_for(folder, rank)});
    log_.to_file(folder, 0);
  }

  const auto read = [this, input = command_.input] {
    return open_dimacs_file(input.path, input.strictness, [this] { await_query(); });
  };
  driver_.load(static_cast<const Request&>(command_), read, Driver::Reading::OnSecondThread);
  return finish(driver_.solve());
}

void Console::follow() {
  std::optional<Job> job = world_.share(std::nullopt);
  if (!job) return;
  if (job->settings.manifest.empty())
    driver_.follow(std::move(*job));
  else
    follow_check(world_, *job);
}

std::optional<std::string> Console::interruption() {
  if (auto reason = reason_to_stop()) return reason;
  if (log_.console_has_closed() && !writes_files_) return "standard output is closed";
  // A list of models may never end, and no other file is worth that.
  if (stream_ && stream_->has_no_reader() && (command_.models || !writes_files_))
    return "the answers cannot be written";
  return std::nullopt;
}

/// After a limit the reading goes on for a moment, so that the queries which are in the pipe
/// already get their `s UNKNOWN`.
void Console::await_query() {
  constexpr double kGraceSeconds = 0.2;
  pipes_->attend();
  const double now = driver_.elapsed();
  const bool is_late = command_.time_limit && now >= *command_.time_limit;
  const std::optional<std::string> reason = is_late ? Verdict::kOutOfTime : interruption();
  if (!reason) return;
  if (!reading_ends_at_) reading_ends_at_ = now + kGraceSeconds;
  if (now >= *reading_ends_at_) throw ReadingStopped{*reason};
}

void Console::on_job(const Job& job) {
  // Otherwise each batch of the merge faults its pages in anew.
  if (job.settings.proving) keep_freed_blocks();
  const uint32_t rank = world_.transport().rank();
  try {
    if (rank > 0 && !job.settings.log_dir.empty()) log_.to_file(job.settings.log_dir, rank);
  } catch (const UserError& error) {
    print_warning(error.what());  // rank 0 could write there, so this is a matter of one host
  }
}

void Console::on_loaded(const Problem& problem, const Job& job, const Plan& plan) {
  log_.info(fmt::format("posse {}: portfolio {} on {}, seed {}", POSSE_VERSION,
                        job.settings.portfolio, counted(ranks(), "rank"), job.settings.seed));
  log_.info(fmt::format("{}: {}, {}{}, read after {:.2f} s", command_.input.path,
                        counted(problem.input.variables, "variable"),
                        counted(problem.input.formula.size(), "clause"),
                        problem.input.feed ? " up to the first query" : "", driver_.elapsed()));
  if (const Input& input = problem.input; !input.constraints.empty()) {
    log_.info(fmt::format(
        "{} of those clauses {} {} XOR and {}; {}", input.encoding_clauses,
        input.encoding_clauses == 1 ? "encodes" : "encode", input.constraints.parities.size(),
        counted(input.constraints.cardinalities.least.size(), "cardinality constraint"),
        job.settings.proving ? "the proof is of the CNF that posse gen copy writes"
                             : "posse gen copy writes them"));
  }
  if (const std::string ulimits = memory_ulimits(); !ulimits.empty())
    log_.info("memory for each rank: " + ulimits);
  // For other portfolios the driver has made it a warning.
  if (const std::string names = plan.switched_off();
      !names.empty() && job.settings.portfolio == "auto")
    log_.info(kSwitchedOff + names);
  if (const Driver::Resumption* resumption = driver_.resumption())
    log_.info(fmt::format("resuming from {}: {}", command_.checkpoint_path, resumption->summary));
  if (command_.verbosity <= 0) return;
  // The lines of this host's ranks are as its memory allows.
  const HostPlan host(job, plan, world_.host());
  std::vector<std::string> lines = plan.explanation();
  for (uint32_t rank = 0; rank < ranks(); ++rank)
    add_plan_lines(rank, host.has(rank) ? host.slots(rank) : plan.slots(rank), lines);
  for (const std::string& line : lines) log_.detail(line);
}

void Console::on_epoch(const EpochStart& epoch) {
  if (driver_.epochs().size() == 1) return;
  log_.info(fmt::format("{:7.1f} s  epoch {} ({}): the engines start again, with {} and {} on {}",
                        driver_.elapsed(), driver_.epochs().size(), epoch.reason_name(),
                        counted(epoch.variables, "variable"), counted(epoch.clauses, "clause"),
                        counted(epoch.ranks, "rank")));
}

void Console::on_progress(const Progress& progress) {
  pipes_->attend();
  const double now = driver_.elapsed();
  if (now < shown_at_ + std::clamp(now / 5, 0.5, 60.0)) return;
  // Each run of a series counts from 0.
  flips_shown_ = std::min(flips_shown_, progress.flips);
  const double rate = static_cast<double>(progress.flips - flips_shown_) / (now - shown_at_);
  log_.info(fmt::format("{:7.1f} s  {}", now,
                        progress_line(progress, rate, command_.models.has_value())));
  shown_at_ = now;
  flips_shown_ = progress.flips;
}

void Console::on_warning(const std::string& warning) { print_warning(warning); }

/// An answer goes out before the other ranks report, and before any file is written. A signal's
/// UNKNOWN waits for them: when a rank is lost, the launcher signals the others.
void Console::on_verdict(const Verdict& verdict) {
  if (verdict.failed) return;
  if (verdict.status != Status::Unknown || verdict.reason == Verdict::kOutOfTime)
    print_answer(verdict);
}

void Console::on_answer(const Verdict& verdict, Var variables) {
  if (!std::exchange(answered_, true)) {
    const Problem* problem = driver_.problem();
    const bool assuming =
        command_.assumptions || (problem != nullptr && !problem->input.queries.empty());
    stream_.emplace(command_, assuming, *pipes_, *files_, driver_);
  }
  stream_->add_answer(verdict, variables);
}

std::optional<std::string> Console::abandonment() { return reason_to_abandon(); }

void Console::on_late_proof(const std::string& warning) {
  print_warning(warning + "; a second SIGINT or SIGTERM gives it up");
}

std::unique_ptr<OutputFile> Console::open_proof(const std::string& path,
                                                const Impatience& impatient,
                                                const Impatience& tired) {
  return open_output(
      path, *pipes_, [&] { return impatient() || ordered_to_end(); }, tired);
}

void Console::on_file_fault(const std::string& path, const UserError& error) {
  files_->note_fault(path, error);
}

void Console::print_answer(const Verdict& verdict) {
  answered_ = true;
  const Problem* problem = driver_.problem();
  files_->print_answer(verdict, problem != nullptr ? problem->input.variables : 0);
  // A comment cannot be told from the steps of a binary proof.
  if (verdict.status == Status::Unsatisfiable && !command_.proof_path.empty() &&
      !command_.text_proof && is_standard_output(command_.proof_path)) {
    log_.to_console(-1);
  }
}

void Console::log_script(const ScriptResult& script) {
  if (!driver_.problem()->input.queries.empty()) {
    log_.info(fmt::format("{}: {} satisfiable, {} unsatisfiable, {} unknown; {} woke the portfolio",
                          counted(script.queries(), "query"), script.count(Status::Satisfiable),
                          script.count(Status::Unsatisfiable), script.count(Status::Unknown),
                          script.woken));
  }
  if (!command_.models) return;
  log_.info(fmt::format(
      "{}; {}", counted(script.models, "model"),
      script.incomplete.empty() ? "there is no other" : "there may be more: " + script.incomplete));
}

int Console::finish(const RunResult& result) {
  // A run that ends while it reads has an incomplete list too.
  if (command_.models && !answered_ && !result.verdict.failed) on_answer(result.verdict, 0);
  if (stream_) stream_->commit();
  if (result.verdict.failed) throw UserError(result.verdict.reason);
  if (!answered_) print_answer(result.verdict);
  pipes_->leave_empty(command_.proof_path);

  if (const ScriptResult* script = driver_.script()) log_script(*script);
  const RunSummary summary{command_, driver_, ranks(), driver_.elapsed()};
  if (const EngineReport* winner = winner_of(result)) {
    log_.info(fmt::format("{} on rank {} won after {:.2f} s", winner->name, winner->id.rank,
                          summary.seconds));
  } else if (driver_.resumption() != nullptr && driver_.resumption()->has_answer) {
    log_.info(fmt::format("the checkpoint had the answer; done after {:.2f} s", summary.seconds));
  } else if (result.verdict.status == Status::Unsatisfiable) {
    log_.info(
        fmt::format("simplification found the contradiction after {:.2f} s", summary.seconds));
  } else if (result.verdict.status == Status::Unknown) {
    log_.info(fmt::format("{} after {:.2f} s", result.verdict.reason, summary.seconds));
    if (const std::string ulimits = memory_ulimits();
        !ulimits.empty() && result.verdict.reason.starts_with(Verdict::kOutOfMemory)) {
      print_warning(fmt::format("{}: {}", result.verdict.reason, ulimits));
    }
    if (const auto falsified = driver_.best_falsified())
      log_.info(fmt::format("the best assignment leaves {} false", counted(*falsified, "clause")));
  }
  files_->save_results(summary);
  if (!files_->fault().empty()) throw UserError(files_->fault());
  return exit_code(result.verdict.status);
}

int Console::exit_code(Status status) const {
  const bool competition = command_.exit_codes == ExitCodes::Competition ||
                           (command_.exit_codes == ExitCodes::Auto && !launcher_judges_exit_code());
  if (!competition || status == Status::Unknown) return 0;
  return status == Status::Satisfiable ? 10 : 20;
}

}  // namespace posse
