#include "runtime/checkpointer.hpp"

#include <cassert>

#include "posse/error.hpp"
#include "proof/drat.hpp"

namespace posse {
namespace {

/// For a keeper that is in a long simplification. All else is then saved without it, and once more
/// as soon as it has answered.
constexpr double kSnapshotPatienceSeconds = 10;

}  // namespace

Checkpointer::Checkpointer(const Job& job, uint32_t ranks, Observer& observer)
    : observer_(observer),
      checkpoint_(job.start),
      // The steps of a lone rank would be left as they are, and their variables not be counted.
      dense_(job.formula.variables() + job.start.proof_variables(), std::max(ranks, 2U)),
      input_variables_(job.formula.variables()) {
  if (job.settings.proving) written_ = job.start.proof.value_or(ProofMark());
  checkpoint_.proof = written_;
}

void Checkpointer::on_round(const Tally& tally, const Pace& pace, Bulletin& bulletin) {
  keeper_ = tally.keeper_conflicts > 0 ? std::optional(tally.keeper) : std::nullopt;
  if (stage_ == Stage::Asking) {
    waited_ += pace.seconds;
    snapshot_is_late_ = tally.saving > 0;
    if (!snapshot_is_late_ || waited_ > kSnapshotPatienceSeconds) stage_ = Stage::Ready;
  } else if (stage_ == Stage::Idle && snapshot_is_late_ && tally.saving == 0) {
    snapshot_is_late_ = false;
    stage_ = Stage::Ready;
  } else if (stage_ == Stage::Idle && observer_.checkpoint_due()) {
    stage_ = Stage::Asking;
    waited_ = 0;
    bulletin.pace.survey = true;
    bulletin.keeper = keeper_;
  }
}

SaveRequest Checkpointer::begin(Gains gains) {
  assert(is_ready());
  stage_ = Stage::Collecting;
  gains_ = std::move(gains);
  return {.again = failed_before_};
}

SaveRequest Checkpointer::begin_last(bool with_snapshot) {
  assert(stage_ < Stage::Collecting);
  stage_ = Stage::Last;
  return {.again = failed_before_, .last = true, .keeper = with_snapshot ? keeper_ : std::nullopt};
}

void Checkpointer::on_part(SavedPart part) {
  if (fault_.empty()) fault_ = std::move(part.fault);
  for (const ProofSegment& segment : part.steps.segments) add_steps(segment.steps);
  if (part.snapshot) {
    checkpoint_.search = std::move(part.snapshot);
    if (checkpoint_.proof) {
      for (Var& name : checkpoint_.search->added) name = dense_(Lit(name, true)).var();
    }
  }
  if (!part.steps.last || stage_ == Stage::Last) return;
  write(std::move(gains_));
  stage_ = Stage::Idle;
}

void Checkpointer::write(Gains gains) {
  checkpoint_.clauses = std::move(gains.clauses);
  checkpoint_.elites = std::move(gains.elites);
  checkpoint_.open = std::move(gains.open);
  if (checkpoint_.proof) {
    std::string steps;
    for (const Cube& cube : gains.joins) {
      if (!cube.empty()) append_step(steps, kAddStep, negation(cube));
    }
    add_steps(steps);
    checkpoint_.proof->variables = dense_.variables() - input_variables_;
  }
  attempt([&] { observer_.on_checkpoint(checkpoint_); });
  failed_before_ = !fault_.empty();
  if (failed_before_)
    checkpoint_.proof = written_;
  else
    written_ = checkpoint_.proof;
  observer_.on_save_ended(std::exchange(fault_, {}));
}

void Checkpointer::write_refutation() {
  assert(stage_ == Stage::Last && checkpoint_.proof);
  checkpoint_.search.reset();
  Gains refutation{.clauses = {}, .elites = {}, .open = {Cube()}, .joins = {}};
  refutation.clauses.add(Clause());
  write(std::move(refutation));
}

void Checkpointer::add_steps(std::string_view steps) {
  if (steps.empty()) return;
  attempt([&] {
    const std::string_view renamed = dense_(steps);
    observer_.on_saved_steps(checkpoint_.proof->bytes, renamed);
    checkpoint_.proof->extend(renamed);
  });
}

void Checkpointer::attempt(const std::function<void()>& action) {
  if (!fault_.empty()) return;
  try {
    action();
  } catch (const UserError& error) {
    fault_ = error.what();
  } catch (const std::bad_alloc&) {
    fault_ = "there is not enough memory to save the checkpoint";
  }
}

}  // namespace posse
