#include "runtime/checkpointer.hpp"

#include <cassert>

#include "posse/error.hpp"
#include "proof/drat.hpp"

namespace posse {
namespace {

/// For an engine that is in a long simplification, or gets no time. All else is then saved without
/// its snapshot, and once more as soon as it has made one. At a boundary it is hurried instead.
constexpr double kSnapshotPatienceSeconds = 10;

/// Does nothing if the save has a `fault` already.
void attempt(std::string& fault, const std::function<void()>& action) {
  if (!fault.empty()) return;
  try {
    action();
  } catch (const UserError& error) {
    fault = error.what();
  } catch (const std::bad_alloc&) {
    fault = "there is not enough memory to save the checkpoint";
  }
}

}  // namespace

Checkpointer::Checkpointer(Checkpoint start, const Job& job, uint32_t ranks, Storage& storage,
                           Observer& observer, bool allows_threads)
    : storage_(storage),
      observer_(observer),
      keeps_checkpoints_(job.settings.checkpointing),
      writes_aside_(allows_threads && keeps_checkpoints_),
      // Leaving out a refuted cube only repeats some work, but a list would repeat its models.
      longest_cube_(job.question.projection ? SIZE_MAX : Checkpoint::kLongestCube),
      value_(std::move(start)),
      archive_(value_.state.clauses),
      input_variables_(job.input_variables()),
      dense_(job.formula.variables() + job.epoch.proof_variables.value_or(0), ranks),
      numbers_(value_) {
  assert(!job.question.projection || !keeps_checkpoints_);
  if (job.settings.proving) stored_mark_ = value_.proof.value_or(ProofMark());
  value_.proof = stored_mark_;
}

void Checkpointer::on_round(const Tally& tally, const Pace& ended, const Coordinator& coordinator,
                            Bulletin& bulletin) {
  assert(stage_ <= Stage::Collecting);
  archive_.add(bulletin.clauses);
  end_writing(false);
  snapshot_engine_.reset();
  if (tally.snapshot_source) snapshot_engine_ = tally.snapshot_source->engine;
  // A proof cannot cross a boundary while its steps cannot be stored.
  const bool can_hand_over = !value_.proof || last_fault_.empty();
  if (ended.closing)
    archive_.set_partial_cubes({});  // the cover has them all now
  else if (ends_epoch_ ||
           (can_hand_over && (restriction_ || observer_.ends_epoch(coordinator.progress()))))
    prepare_to_close(tally, ended, bulletin);
  else if (keeps_checkpoints_)
    pace_saves(tally, ended, coordinator, bulletin);
}

void Checkpointer::pace_saves(const Tally& tally, const Pace& ended, const Coordinator& coordinator,
                              Bulletin& bulletin) {
  bool is_ready = false;
  if (stage_ == Stage::AwaitingSnapshot) {
    waited_ += ended.seconds;
    is_ready = tally.saving == 0 || waited_ > kSnapshotPatienceSeconds;
  } else if (stage_ != Stage::Idle || write_) {
    return;
  } else if (snapshot_is_late_ && tally.saving == 0) {
    is_ready = true;
  } else if (observer_.checkpoint_due()) {
    stage_ = Stage::AwaitingSnapshot;
    waited_ = 0;
    bulletin.pace.report_partial_cubes = true;
    bulletin.snapshot_engine = snapshot_engine_;
  }
  if (!is_ready) return;
  snapshot_is_late_ = tally.saving > 0;
  gains_ = gains(coordinator);
  bulletin.save = begin_collecting(Stage::Collecting);
}

/// This does not depend on the save under way, which the clock has begun. So a deterministic run
/// has the same boundaries each time.
void Checkpointer::prepare_to_close(const Tally& tally, const Pace& ended, Bulletin& bulletin) {
  const bool is_first = !std::exchange(ends_epoch_, true);
  waited_ = is_first ? 0 : waited_ + ended.seconds;
  snapshot_is_late_ = !is_first && tally.saving > 0;
  if (is_first && snapshot_engine_)
    bulletin.snapshot_engine = snapshot_engine_;
  else if (!snapshot_is_late_ || waited_ > kSnapshotPatienceSeconds)
    bulletin.pace = {.seconds = 0, .share = true, .closing = true};
}

SaveRequest Checkpointer::begin_collecting(Stage stage) {
  assert(!is_collecting() && stage_ != Stage::Collected);
  assert(!write_ || !value_.proof);
  stage_ = stage;
  awaited_snapshot_.reset();
  return {.number = ++save_, .again = !last_fault_.empty(), .last = stage == Stage::CollectingLast};
}

void Checkpointer::on_part(SavedPart part) {
  assert(is_collecting() && !awaited_snapshot_);
  if (fault_.empty()) fault_ = std::move(part.fault);
  for (const ProofSegment& segment : part.steps.segments) add_steps(segment.steps);
  if (!part.steps.last) return;
  awaited_snapshot_ = part.snapshot;
  end_collecting_if_whole();
}

void Checkpointer::on_piece(const SnapshotPiece& piece) {
  if (!receiver_.add(piece)) return;
  keep_snapshot(receiver_.take());
  end_collecting_if_whole();
}

void Checkpointer::on_own_snapshot(uint64_t number, Snapshot snapshot) {
  if (receiver_.supersede(number)) keep_snapshot(std::move(snapshot));
}

void Checkpointer::keep_snapshot(std::optional<Snapshot> snapshot) {
  assert(is_collecting());
  if (!snapshot) observer_.warn_once(kNoRoomForSnapshot);
  if (snapshot && value_.proof)
    snapshot->added = snapshot->added.mapped([this](Var var) { return saved_number(var); });
  // The proof may have deleted the clauses of the earlier one.
  if (snapshot || value_.proof) value_.state.search = std::move(snapshot);
}

void Checkpointer::end_collecting_if_whole() {
  if (!awaited_snapshot_ || !receiver_.has_had(*awaited_snapshot_)) return;
  stage_ = stage_ == Stage::CollectingLast ? Stage::Collected : Stage::Idle;
  if (stage_ == Stage::Idle) begin_writing(std::move(gains_));
}

void Checkpointer::add_steps(std::string_view steps) {
  if (steps.empty()) return;
  assert(value_.proof && !write_);
  attempt(fault_, [&] {
    const std::string_view renamed = rename_variables(
        steps, input_variables_, [this](Var var) { return saved_number(var); }, renamed_);
    storage_.write_steps(value_.proof->bytes, renamed);
    value_.proof->extend(renamed);
  });
}

bool Checkpointer::saves_after(const Verdict& verdict) const {
  if (verdict.end == Verdict::End::OfEpoch) return true;
  if (!keeps_checkpoints_ || verdict.failed || value_.state.is_refuted()) return false;
  return verdict.status == Status::Unknown ||
         (verdict.status == Status::Unsatisfiable && value_.proof);
}

/// With a proof, no checkpoint can be made without the other ranks.
void Checkpointer::write_at_once(const Coordinator& coordinator) {
  if (!value_.proof) begin_writing(gains(coordinator));
}

SaveRequest Checkpointer::begin_last(const Verdict& verdict) {
  // Whether that save's steps are wanted again must be known first.
  end_writing(/*waits=*/value_.proof.has_value());
  SaveRequest request = begin_collecting(Stage::CollectingLast);
  const bool has_snapshot = verdict.end == Verdict::End::OfEpoch && !snapshot_is_late_;
  if (verdict.status == Status::Unknown && !has_snapshot)
    request.snapshot_engine = snapshot_engine_;
  return request;
}

void Checkpointer::write_refutation() {
  assert(stage_ == Stage::Collected && value_.proof);
  value_.state.search.reset();
  value_.simplification.reset();
  Gains refutation;
  refutation.state.clauses.add(Clause());
  begin_writing(std::move(refutation));
  end_writing(true);
}

void Checkpointer::on_end(const Verdict& verdict, const Coordinator& coordinator,
                          const FinalReport& all) {
  if (stage_ == Stage::Collected && verdict.status == Status::Unknown)
    begin_writing(gains(coordinator, all));
  end_writing(true);
}

std::optional<Restriction> Checkpointer::take_restriction() {
  if (!restriction_) return std::nullopt;
  for (Restriction::Copy& copy : restriction_->copies) copy.number = saved_number(copy.number);
  // The last save has had the steps that define them.
  assert(!last_fault_.empty() || !value_.proof ||
         value_.proof->variables == dense_.variables() - input_variables_);
  return std::move(restriction_);
}

Checkpointer::Gains Checkpointer::gains(const Coordinator& coordinator,
                                        const FinalReport& all) const {
  const Cover& cover = coordinator.subtrees().cover();
  Gains gains{{archive_.clauses(), coordinator.elites(),
               archive_.open_cubes(cover, all.refuted, longest_cube_)}};
  std::vector<Elite>& elites = gains.state.elites;
  if (all.best) elites = merge(std::move(elites), {*all.best});
  for (uint32_t i = 0; i < elites.size(); ++i) elites[i].origin = {EngineId::kEarlierRun, i};
  if (value_.proof) gains.joins = archive_.joins(cover, all.refuted);
  return gains;
}

void Checkpointer::begin_writing(Gains gains) {
  end_writing(true);
  gains.state.search = std::move(value_.state.search);
  value_.state = std::move(gains.state);
  if (value_.proof) {
    std::string steps;
    for (const Cube& cube : gains.joins) {
      if (!cube.empty()) append_step(steps, kAddStep, negation(cube));
    }
    add_steps(steps);
    value_.proof->variables = dense_.variables() - input_variables_;
  }
  Write& write = write_.emplace(Write{value_, std::exchange(fault_, {})});
  const auto task = [this, &write] {
    attempt(write.fault, [&] { storage_.write(write.checkpoint); });
  };
  try {
    if (writes_aside_) return writer_.start(task);
  } catch (const std::exception&) {
    writes_aside_ = false;  // the system has no room for a thread
  }
  task();
  end_writing(true);
}

void Checkpointer::end_writing(bool waits) {
  if (!write_) return;
  while (!writer_.wait(waits ? 1 : 0)) {
    if (!waits) return;
  }
  const Write write = *std::exchange(write_, std::nullopt);
  last_fault_ = write.fault;
  if (write.fault.empty()) stored_mark_ = write.checkpoint.proof;
  value_.proof = stored_mark_;
  if (keeps_checkpoints_) observer_.on_save_ended(write.checkpoint, write.fault);
}

}  // namespace posse
