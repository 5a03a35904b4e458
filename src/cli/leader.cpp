#include "cli/leader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/clock.hpp"
#include "base/memory_grant.hpp"
#include "cli/output.hpp"
#include "cli/plan_text.hpp"
#include "mpi/launch.hpp"
#include "posse/error.hpp"

namespace posse {

int Leader::run() {
  check_launch(ranks());
  files_.check();
  writes_files_ = !command_.settings.log_dir.empty() ||
                  !std::ranges::all_of(command_.outputs(), is_standard_output);
  log_.to_console(command_.verbosity);
  if (!command_.settings.log_dir.empty()) log_.to_file(command_.settings.log_dir, 0);

  std::optional<std::string> reason = read();
  if (!reason) {
    introduce();
    reason = share();
  }
  if (!reason) return finish(search());
  world_.dismiss();
  RunResult result;
  result.verdict = Verdict::unknown(*reason + (has_input_ ? "" : " while reading"));
  return finish(result);
}

double Leader::elapsed() const { return wall_seconds() - began_; }

/// On a second thread, which is left behind if the run ends first.
std::optional<std::string> Leader::read() {
  // The other ranks hold next to nothing yet, so by default this one may use their parts.
  reading_limit_ = memory_limit(command_.settings.memory_limit, world_.host().ranks);
  reading_limit_.bytes *= reading_limit_.sharers;
  try {
    reader_.start([this] {
      const AllocationGuard guard(reading_limit_);
      prepared_ = prepare(command_);
    });
    constexpr double kPollSeconds = 0.01;
    while (!reader_.wait(kPollSeconds)) {
      pipes_.attend();
      if (auto reason = interruption()) return reason;
    }
  } catch (const std::bad_alloc&) {
    return Verdict::kOutOfMemory;
  }
  has_input_ = true;
  for (const std::string& warning : prepared_.input.warnings) print_warning(warning);
  return std::nullopt;
}

std::optional<std::string> Leader::share() {
  Formula& input = prepared_.input.formula;
  const bool unchanged = prepared_.job.formula.literals().data() == input.literals().data();
  job_ = world_.share(prepared_.job, [this] { return interruption().has_value(); });
  if (!job_) return interruption();
  // One copy on this host, not two.
  prepared_.job.formula = job_->formula;
  if (unchanged) input = job_->formula;
  saved_at_ = elapsed();
  return std::nullopt;
}

void Leader::introduce() {
  const Job& job = prepared_.job;
  const Plan plan(job, ranks());
  log_.info(fmt::format("posse {}: portfolio {} on {} rank{}, seed {}", POSSE_VERSION,
                        job.settings.portfolio, ranks(), ranks() == 1 ? "" : "s",
                        job.settings.seed));
  log_.info(fmt::format("{}: {} variables, {} clauses, read after {:.2f} s", command_.input.path,
                        prepared_.input.variables, prepared_.input.formula.size(), elapsed()));
  if (const std::string ulimits = memory_ulimits(); !ulimits.empty())
    log_.info("memory for each rank: " + ulimits);
  if (const std::string names = plan.switched_off(); !names.empty()) {
    const std::string line = "--proof switches off what it cannot log: " + names;
    if (job.settings.portfolio == "auto")
      log_.info(line);
    else
      print_warning(line);
  }
  if (prepared_.resumed && job.settings.proving) {
    print_warning(command_.checkpoint_path +
                  ": a checkpoint holds no proof, so --proof takes only its assignments and leaves "
                  "the file as it is");
  } else if (prepared_.resumed) {
    log_.info(fmt::format("resuming from {}: {} clauses, {} assignments, {} open subtrees",
                          command_.checkpoint_path, job.start.clauses.size(),
                          job.start.elites.size(), job.start.open.size()));
  }
  if (command_.verbosity <= 0) return;
  for (const std::string& line : plan_lines(plan, ranks())) log_.detail(line);
}

std::optional<std::string> Leader::interruption() {
  if (out_of_time()) return Verdict::kOutOfTime;
  if (auto reason = reason_to_stop()) return reason;
  if (log_.console_has_closed() && !writes_files_) return "standard output is closed";
  return std::nullopt;
}

void Leader::on_progress(const Progress& progress) {
  pipes_.attend();
  const double now = elapsed();
  if (now < shown_at_ + std::clamp(now / 5, 0.5, 60.0)) return;
  const double rate = static_cast<double>(progress.flips - flips_shown_) / (now - shown_at_);
  log_.info(fmt::format(
      "{:7.1f} s  best {} falsified  {:.2f} M flips/s  {} subtrees refuted ({:.0f}%)  {} clauses "
      "shared  {} conflicts  {} variables left",
      now, progress.best_falsified ? std::to_string(*progress.best_falsified) : "-", rate / 1e6,
      progress.subtrees_refuted, 100 * progress.cover, progress.clauses_shared, progress.conflicts,
      progress.remaining_variables ? std::to_string(*progress.remaining_variables) : "-"));
  shown_at_ = now;
  flips_shown_ = progress.flips;
}

void Leader::on_warning(const std::string& warning) { print_warning(warning); }

/// An answer goes out before the other ranks report, and before any file is written. A signal's
/// UNKNOWN waits for them: when a rank is lost, the launcher signals the others.
void Leader::on_verdict(const Verdict& verdict) {
  const Verdict final = checked(verdict, prepared_.input.formula);
  if (final.failed)
    failure_ = final.reason;
  else if (final.status != Status::Unknown || final.reason == Verdict::kOutOfTime)
    print_answer(final);
}

bool Leader::checkpoint_due() { return elapsed() >= saved_at_ + command_.checkpoint_interval; }

void Leader::on_checkpoint(const Checkpoint& checkpoint) {
  const bool saved = files_.save_checkpoint(checkpoint, prepared_.stamp);
  saved_at_ = elapsed();
  if (saved)
    log_.detail(fmt::format("checkpoint: {} clauses, {} open subtrees", checkpoint.clauses.size(),
                            checkpoint.open.size()));
  if (!std::exchange(saving_failed_, !saved) && !saved) print_warning(files_.fault());
}

bool Leader::on_proof(std::string_view steps) {
  if (!must_end()) return files_.add_to_proof(steps, [this] { return must_end(); });
  files_.note_fault(
      fmt::format("{}: {} before the proof was written", command_.proof_path, *interruption()));
  return false;
}

void Leader::print_answer(const Verdict& verdict) {
  answered_ = true;
  files_.print_answer(verdict, has_input_ ? prepared_.input.variables : 0);
  // A comment cannot be told from the steps of a binary proof.
  if (verdict.status == Status::Unsatisfiable && command_.settings.proving &&
      !command_.text_proof && is_standard_output(command_.proof_path)) {
    log_.to_console(-1);
  }
}

int Leader::finish(const RunResult& result) {
  if (!failure_.empty()) throw UserError(failure_);
  if (!answered_) print_answer(result.verdict);
  files_.note_fault(result.proof_fault);
  files_.end_proof(result.proved);

  const RunSummary summary{command_,  has_input_ ? &prepared_ : nullptr,      result, ranks(),
                           elapsed(), result.proved && files_.fault().empty()};
  if (const EngineReport* winner = winner_of(result)) {
    log_.info(fmt::format("{} on rank {} won after {:.2f} s", winner->name, winner->id.rank,
                          summary.seconds));
  } else {
    log_.info(fmt::format("{} after {:.2f} s", result.verdict.reason, summary.seconds));
    if (const std::string ulimits = memory_ulimits();
        !ulimits.empty() && result.verdict.reason.starts_with(Verdict::kOutOfMemory)) {
      print_warning(fmt::format("{}: {}", result.verdict.reason, ulimits));
    }
    if (has_input_)
      log_.info(
          fmt::format("the best assignment leaves {} clauses false", *best_falsified(summary)));
  }
  files_.save_results(summary);
  if (!files_.fault().empty()) throw UserError(files_.fault());
  return exit_code(result.verdict.status);
}

int Leader::exit_code(Status status) const {
  const bool competition = command_.exit_codes == ExitCodes::Competition ||
                           (command_.exit_codes == ExitCodes::Auto && !launcher_judges_exit_code());
  if (!competition || status == Status::Unknown) return 0;
  return status == Status::Satisfiable ? 10 : 20;
}

}  // namespace posse
