#include "runtime/saver.hpp"

#include "proof/drat.hpp"
#include "proof/lrat/logged_step.hpp"
#include "runtime/router.hpp"

namespace posse {
namespace {

constexpr double kSaverSliceSeconds = 0.002;
constexpr const char* kNoRoomForSnapshot =
    "memory is short: the checkpoint keeps an earlier state of CDCL, or none (see --memory-limit)";

/// Without hints, which take ten times the room, without imports, which the merge has already, and
/// without the empty clause.
void make_plain(ProofSegment& segment) {
  std::vector<LoggedStep> steps;
  split_steps(segment.steps, steps);
  std::string plain;
  for (const LoggedStep& step : steps) {
    if (step.origin || step.literal_bytes.empty()) continue;
    plain.append(1, step.deletion ? kDeleteStep : kAddStep).append(step.literal_bytes) += '\0';
  }
  segment = {segment.round, false, std::move(plain)};
}

}  // namespace

void Saver::on_request(const SaveRequest& request) {
  asked_ = true;
  if (is_busy()) return;
  request_ = request;
  merge_.emplace([this] { return next_own(); }, links_.children());
  cut_ = all_cut_ = false;
}

void Saver::on_part(uint32_t from, SavedPart part) {
  merge_->take(links_.child_index(from), std::move(part.steps));
  consider(part.number, std::move(part.snapshot));
  if (!part.fault.empty()) ending_.fault = std::move(part.fault);
}

void Saver::consider(uint64_t number, std::optional<cdcl::Snapshot> snapshot) {
  if (!snapshot || number < ending_.number) return;
  ending_.number = number;
  ending_.snapshot = std::move(snapshot);
}

bool Saver::step() {
  if (!is_busy()) return false;
  for (size_t child = 0; child < links_.children(); ++child) {
    if (merge_->should_ask(child)) links_.request_save(child, request_);
  }
  if (!cut_ && !cut()) return true;
  cut_ = true;
  if (log_ != nullptr && !settle()) return true;
  std::optional<ProofBatch> batch = asked_ ? merge_->next() : std::nullopt;
  if (!batch) return false;

  all_cut_ = true;
  SavedPart part = batch->last ? std::exchange(ending_, {}) : SavedPart();
  if (batch->last) merge_.reset();
  part.steps = std::move(*batch);
  if (links_.is_root()) {
    whole_ = std::move(part);
  } else {
    asked_ = false;
    links_.send_up(std::move(part));
  }
  return true;
}

bool Saver::cut() {
  const bool keeps =
      request_.last && request_.keeper && request_.keeper->rank == links_.rank() && !has_crashed_;
  // A slice may take seconds, which only a log or the keeper is worth.
  if (!settle()) return log_ == nullptr && !keeps;
  if (keeps && !has_last_snapshot()) return false;
  for (RankEngine& seat : engines_) {
    SnapshotOutbox& outbox = seat.task.ports().snapshots;
    consider(outbox.answered, std::exchange(outbox.latest, std::nullopt));
    if (std::exchange(outbox.lacked_memory, false)) slicer_.warn(kNoRoomForSnapshot);
    // For the final report, which comes after the steps.
    if (request_.last) log_refuted_in_hand(seat);
  }
  if (log_ != nullptr) log_->cut(request_.again);
  return true;
}

bool Saver::has_last_snapshot() {
  RankEngine& keeper = engines_[request_.keeper->slot];
  keeper.task.ports().checkpoints.request = SnapshotInbox::kLast;
  if (!keeper.is_saving() || slicer_.verdict()) return true;
  try {
    slicer_.run(keeper, to_ticks(kSaverSliceSeconds));
  } catch (const std::exception& error) {
    ending_.fault = std::string("internal error: ") + error.what();
    has_crashed_ = true;
  }
  return false;
}

bool Saver::settle() {
  try {
    return slicer_.settle(kSaverSliceSeconds);
  } catch (const std::exception& error) {
    ending_.fault = std::string("internal error: ") + error.what();
    has_crashed_ = true;
    return false;
  }
}

/// A fault goes beside the batches, since a merge would end at it with the children in mid-stream.
ProofBatch Saver::next_own() {
  ProofBatch own;
  if (std::optional<ProofSegment> segment = log_ ? log_->next_before_cut() : std::nullopt) {
    make_plain(*segment);
    own.segments.push_back(std::move(*segment));
  }
  own.last = own.segments.empty();
  if (log_ != nullptr && !log_->fault().empty()) ending_.fault = log_->fault();
  return own;
}

}  // namespace posse
