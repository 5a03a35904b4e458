#include "driver/driver.hpp"

#include <fmt/format.h>

#include <cassert>
#include <filesystem>

#include "base/clock.hpp"
#include "base/memory_grant.hpp"
#include "driver/checked.hpp"
#include "driver/outputs.hpp"
#include "planning/registry.hpp"
#include "proof/drat.hpp"
#include "proof/parts.hpp"

namespace posse {

double Driver::elapsed() const { return wall_seconds() - began_; }

void Driver::load(Request request, std::function<Input()> read, Reading reading) {
  try {
    prepare(std::move(request), std::move(read), reading);
  } catch (...) {
    if (files_) files_->unlock();  // the program ends without destroying the driver
    throw;
  }
}

void Driver::prepare(Request request, std::function<Input()> read, Reading reading) {
  assert(is_first() && !loaded_);
  request_ = std::move(request);
  request_.settings.proving = !request_.proof_path.empty();
  if (request_.proof_in_parts) {
    request_.settings.lrat = true;
    // Other ranks may have another working directory.
    request_.settings.proof_parts = std::filesystem::absolute(request_.proof_path);
    request_.settings.proof_run = PartsFolder::new_run(request_.proof_path);
  }
  request_.settings.checkpointing = !request_.checkpoint_path.empty();
  check_engines(request_.settings);
  allows_threads_ = world_.host().allows_threads;
  if (request_.settings.checkpointing && !lock_checkpoint()) return;
  const auto task = [this, read = std::move(read)] {
    problem_ = make_problem(request_, read());
    make_epochs();
  };
  if (reading == Reading::OnThisThread) {
    task();
  } else if (const auto reason = run_aside(task)) {
    result_.verdict = Verdict::unknown(*reason + " while reading");
    return;
  }
  for (const std::string& warning : problem_.input.warnings) client_.on_warning(warning);
  const Plan plan(epochs_->job(), world_.transport().size());
  loaded_ = true;
  warn_of_proof(plan);
  client_.on_loaded(problem_, epochs_->job(), plan);
}

void Driver::make_epochs() {
  Job job = make_job(request_.settings, problem_.input.formula);
  job.question.phases = problem_.phases;
  job.constraints = problem_.input.constraints;
  Epochs::Setup setup{world_.transport().size(), allows_threads_, request_.epoch_policy};
  setup.wants_one_verdict = !problem_.is_series;
  if (files_) {
    setup.storage = &*files_;
    setup.resumed = files_->read(problem_.stamp, request_.settings);
    if (!files_->warning().empty()) problem_.input.warnings.push_back(files_->warning());
  }
  if (setup.resumed) resumption_ = {summary_of(*setup.resumed), setup.resumed->state.is_refuted()};
  try {
    epochs_.emplace(std::move(job), std::move(setup), static_cast<Observer&>(*this));
  } catch (const UserError& error) {
    throw UserError(error.what() + std::string(kLeftAsItIs));
  }
}

std::optional<std::string> Driver::run_aside(std::function<void()> task) {
  reading_limit_ = within_ulimits(reading_limit(request_.settings, world_.host()));
  try {
    reader_.start([this, task = std::move(task)] {
      const AllocationGuard guard(reading_limit_);
      task();
    });
    constexpr double kPollSeconds = 0.01;
    while (!reader_.wait(kPollSeconds)) {
      client_.while_loading();
      if (auto reason = interruption()) return reason;
    }
  } catch (const std::bad_alloc&) {
    return Verdict::kOutOfMemory;
  }
  return std::nullopt;
}

bool Driver::lock_checkpoint() {
  const std::string& path = request_.checkpoint_path;
  std::optional<std::string> reason;
  const auto impatient = [&] {
    warn_once(path + ": its lock is from another host; waiting to see whether that run lives");
    return (reason = interruption()).has_value();
  };
  if (files_.emplace(path).lock(impatient)) return true;
  result_.verdict = Verdict::unknown(*reason + " while waiting for the checkpoint's lock");
  return false;
}

/// Where `auto` loses reasoning, the user has lost nothing that they asked for by name.
void Driver::warn_of_proof(const Plan& plan) {
  const std::string names = plan.switched_off();
  if (!names.empty() && request_.settings.portfolio != "auto")
    client_.on_warning(kSwitchedOff + names);
}

const RunResult& Driver::solve() {
  if (std::optional<Job> job = share()) search(std::move(*job));
  // Without a reason the verdict is none: loading has failed.
  const Verdict& verdict = result_.verdict;
  if (is_first() && !verdict.failed && (!files_ || files_->is_locked()) &&
      (verdict.status == Status::Satisfiable || !verdict.reason.empty()))
    retire_proof();
  if (files_) files_->unlock();
  return result_;
}

std::optional<Job> Driver::share() {
  if (!loaded_) return world_.share(std::nullopt);
  if (problem_.is_series) {
    epochs_.reset();  // each query has its own
    Job job = make_job(request_.settings, {});
    job.settings.series = true;
    job.constraints = problem_.input.constraints;
    return world_.share(std::move(job));
  }
  Formula& input = problem_.input.formula;
  const auto own = epochs_->job().epoch.keeps_input ? &Job::input : &Job::formula;
  const bool unchanged = (epochs_->job().*own).literals().data() == input.literals().data();
  std::optional<Job> job =
      world_.share(epochs_->take_job(), [this] { return epochs_->is_interrupted(); });
  // One copy on this host, not two.
  if (job && unchanged) input = *job.*own;
  return job;
}

void Driver::search(Job job) {
  client_.on_job(job);
  if (job.settings.series) return solve_series(std::move(job));
  saved_at_ = elapsed();
  loop_.emplace(world_, world_.host());
  if (!is_first()) return loop_->follow(std::move(job), *this);
  loop_->lead(std::move(job), *epochs_);
  // `on_verdict` has kept the checked one.
  Verdict verdict = std::move(result_.verdict);
  result_ = epochs_->take_result();
  verdict.winner = result_.verdict.winner;
  result_.verdict = std::move(verdict);
  finish_files();
}

void Driver::solve_series(Job job) {
  series_.emplace(world_, std::move(job), static_cast<Observer&>(*this), true,
                  request_.epoch_policy);
  if (!is_first()) {
    series_->follow();
    return;
  }
  const Formula& input = problem_.input.formula;
  on_epoch({.ranks = world_.transport().size(),
            .variables = input.variables(),
            .clauses = input.size()});
  script_ = play(request_, problem_, *series_, client_, reading_limit_);
  series_->end();
  result_ = std::move(script_->run);
}

void Driver::on_epoch(const EpochStart& epoch) {
  epoch_entries_.push_back({elapsed(), epoch});
  client_.on_epoch(epoch);
}

std::optional<std::string> Driver::interruption() {
  if (out_of_time()) return Verdict::kOutOfTime;
  return client_.interruption();
}

void Driver::on_verdict(const Verdict& verdict) {
  result_.verdict = checked(verdict, problem_.input.formula, problem_.input.constraints);
  saves_only_for_proof_ =
      result_.verdict.status == Status::Unsatisfiable && files_ && files_->is_unused();
  refutation_saved_ = resumption_ && resumption_->has_answer;
  client_.on_verdict(result_.verdict);
}

bool Driver::checkpoint_due() { return elapsed() >= saved_at_ + request_.checkpoint_interval; }

void Driver::on_save_ended(const Checkpoint& checkpoint, const std::string& fault) {
  if (fault.empty()) {
    refutation_saved_ = checkpoint.state.is_refuted();
    client_.on_event("checkpoint: " + summary_of(checkpoint));
  } else if (checkpoint_fault_.empty()) {
    client_.on_warning(fault);
  }
  checkpoint_fault_ = fault;
  saved_at_ = elapsed();
}

std::string Driver::fate_of_unwritten_proof() const {
  return refutation_saved_ ? "the same command can write it from " + request_.checkpoint_path
                           : "only a run with --checkpoint could write it later";
}

/// The search may have taken hours, so what would have ended it does not end the proof.
std::optional<std::string> Driver::reason_to_drop_proof() {
  if (std::optional<std::string> reason = client_.abandonment()) return reason;
  if (const std::optional<std::string> reason = told_of_proof_ ? std::nullopt : interruption()) {
    told_of_proof_ = true;
    client_.on_late_proof(fmt::format("{}, but {} is finished first (after a kill, {})", *reason,
                                      request_.proof_path, fate_of_unwritten_proof()));
  }
  return std::nullopt;
}

bool Driver::on_proof(std::string_view steps) {
  const std::string& path = request_.proof_path;
  return write(path, [&] {
    if (const std::optional<std::string> reason = reason_to_drop_proof()) {
      throw UserError(fmt::format("{}: {} before the proof was written; {}", path, *reason,
                                  fate_of_unwritten_proof()));
    }
    if (!proof_) open_proof();
    if (steps.empty()) return;
    if (request_.settings.lrat && !parts_)
      proof_->write(as_lrat(steps));
    else if (request_.text_proof && !parts_)
      proof_->write(steps_as_text(steps));
    else
      proof_->write(steps);
  });
}

void Driver::open_proof() {
  const std::string& path = request_.proof_path;
  const uint32_t run = request_.settings.proof_run;
  if (request_.proof_in_parts) parts_.emplace(path, run);
  const auto impatient = [this] { return out_of_time(); };
  const auto tired = [this] { return reason_to_drop_proof().has_value(); };
  proof_ = client_.open_proof(parts_ ? manifest_in(path) : path, impatient, tired);
  if (parts_) proof_->write(manifest_head(run, problem_.input.formula));
}

/// The engines may have filled the rank's own limit, which must not cost the proof. But it is
/// better to give up than to be killed for taking more than the host has.
std::string_view Driver::as_lrat(std::string_view steps) {
  try {
    if (!lrat_) {
      Settings settings = request_.settings;
      const uint64_t for_rank = std::exchange(settings.memory_limit, 0);
      if (settings.host_memory == 0)
        settings.host_memory = std::max(world_.host().memory, for_rank);
      joining_limit_ = reading_limit(settings, world_.host());
    }
    const AllocationGuard guard(joining_limit_);
    if (!lrat_)
      lrat_.emplace(problem_.input.formula, world_.transport().size(), request_.text_proof);
    return lrat_->translate(steps);
  } catch (const std::bad_alloc&) {
    lrat_.reset();
    throw UserError(fmt::format(
        "{}: rank 0 lacks the memory to join all ranks' steps in one LRAT file; with --proof-parts "
        "each rank keeps its own{}",
        request_.proof_path,
        refutation_saved_ ? ", and " + request_.checkpoint_path + " spares it the search" : ""));
  }
}

void Driver::finish_files() {
  const std::string& path = request_.proof_path;
  if (!result_.proof_fault.empty()) client_.on_file_fault(path, UserError(result_.proof_fault));
  proof_written_ = result_.proved && write(path, [&] { proof_->commit(); });
  proof_.reset();
  lrat_.reset();
  if (parts_) parts_->tidy(proof_written_);
  if (proof_written_ && saves_only_for_proof_ && files_->is_locked()) files_->remove();
  // With the proof written, the checkpoint has no use.
  if (!checkpoint_fault_.empty() && !proof_written_)
    client_.on_file_fault(request_.checkpoint_path, UserError(checkpoint_fault_));
}

void Driver::retire_proof() {
  write(request_.proof_path, [&] {
    if (const auto warning = retire(proof_output(request_), result_.verdict.status))
      client_.on_warning(*warning);
  });
}

bool Driver::write(const std::string& path, const std::function<void()>& action) {
  return try_writing(path, action,
                     [&](const UserError& error) { client_.on_file_fault(path, error); });
}

std::optional<uint32_t> Driver::best_falsified() const {
  if (!loaded_) return std::nullopt;
  if (result_.verdict.status == Status::Satisfiable) return 0;
  const std::optional<Elite>& best = result_.ranks.best;
  return best ? best->falsified : problem_.falsified_by_zeros;
}

const EngineReport* winner_of(const RunResult& result) {
  if (result.verdict.status == Status::Unknown) return nullptr;
  const auto& engines = result.ranks.engines;
  const auto winner = std::ranges::find(engines, result.verdict.winner, &EngineReport::id);
  if (winner == engines.end()) return nullptr;
  // A local search refutes nothing. It only reports that preprocessing has, or the propagation of
  // assumptions and of the other engines' clauses.
  const bool is_messenger = result.verdict.status == Status::Unsatisfiable &&
                            engine_named(winner->name).family == Family::Local;
  return is_messenger ? nullptr : &*winner;
}

}  // namespace posse
