#include "runtime/saver.hpp"

#include <cassert>

#include "proof/drat.hpp"
#include "proof/lrat/logged_step.hpp"
#include "runtime/router.hpp"

namespace posse {
namespace {

constexpr double kSaverSliceSeconds = 0.002;

/// Without hints, which the next epoch could not find, without imports, which the merge has
/// already, and without the empty clause.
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

void Saver::begin(const SaveRequest& request) {
  if (request.number <= request_.number) return;
  assert(stage_ == Stage::Idle && request.number == request_.number + 1);
  request_ = request;
  merge_.emplace([this] { return next_own_steps(); }, links_.children());
  stage_ = Stage::Cutting;
}

void Saver::on_request(const SaveRequest& request) {
  begin(request);
  assert(stage_ != Stage::Idle && !is_asked_);
  is_asked_ = true;
}

void Saver::on_part(uint32_t from, SavedPart part) {
  assert(stage_ != Stage::Idle);
  merge_->take(links_.child_index(from), std::move(part.steps));
  ending_.snapshot = std::max(ending_.snapshot, part.snapshot);
  if (!part.fault.empty()) ending_.fault = std::move(part.fault);
}

void Saver::on_piece(SnapshotPiece piece) {
  if (links_.is_root())
    checkpointer_->on_piece(piece);
  else
    links_.send_up(std::move(piece));
}

bool Saver::step() {
  const bool has_sent = send_pieces();
  if (stage_ == Stage::Idle) return has_sent;
  for (size_t child = 0; child < links_.children(); ++child) {
    if (merge_->should_ask(child)) links_.request_save(child, request_);
  }
  if (stage_ == Stage::Cutting && !cut()) return true;
  stage_ = Stage::Sending;
  if (log_ != nullptr && !settle()) return true;
  return send_steps() || has_sent;
}

bool Saver::cut() {
  const std::optional<EngineId>& named = request_.snapshot_engine;
  const bool owes_snapshot = named && named->rank == links_.rank() && ending_.fault.empty();
  // A slice may take seconds, which only a log or that snapshot is worth.
  if (!settle()) return log_ == nullptr && !owes_snapshot;
  if (owes_snapshot && !has_last_snapshot(engines_[named->slot])) return false;
  for (RankEngine& engine : engines_) {
    take_snapshot(engine.task.ports().snapshots);
    // For the final report, which comes after the steps.
    if (request_.last) log_partial_cubes(engine);
  }
  if (log_ != nullptr) log_->cut(request_.again);
  return true;
}

bool Saver::has_last_snapshot(RankEngine& engine) {
  engine.task.ports().checkpoints.request = SnapshotInbox::kLast;
  if (!engine.is_saving() || slicer_.verdict()) return true;
  settle([&] { slicer_.run(engine, to_ticks(kSaverSliceSeconds)); });
  return false;
}

bool Saver::settle(const std::function<void()>& action) {
  try {
    if (action) action();
    return slicer_.settle(kSaverSliceSeconds);
  } catch (const std::exception& error) {
    ending_.fault = std::string("internal error: ") + error.what();
    return false;
  }
}

void Saver::take_snapshot(SnapshotOutbox& outbox) {
  if (std::exchange(outbox.lacked_memory, false)) slicer_.warn(kNoRoomForSnapshot);
  std::optional<Snapshot> snapshot = std::exchange(outbox.latest, std::nullopt);
  if (!snapshot || outbox.answered < ending_.snapshot) return;
  ending_.snapshot = outbox.answered;
  if (links_.is_root())
    checkpointer_->on_own_snapshot(outbox.answered, std::move(*snapshot));
  else
    outgoing_ = {outbox.answered, std::make_unique<FlatView>(*snapshot)};
}

/// A fault goes beside the batches, since a merge would end at it with the children in mid-stream.
ProofBatch Saver::next_own_steps() {
  ProofBatch own;
  if (std::optional<ProofSegment> segment = log_ ? log_->next_before_cut() : std::nullopt) {
    make_plain(*segment);
    own.segments.push_back(std::move(*segment));
  }
  own.last = own.segments.empty();
  if (log_ != nullptr && !log_->fault().empty()) ending_.fault = log_->fault();
  return own;
}

bool Saver::send_steps() {
  std::optional<ProofBatch> batch = is_asked_ || links_.is_root() ? merge_->next() : std::nullopt;
  if (!batch) return false;
  SavedPart part = batch->last ? std::exchange(ending_, {}) : SavedPart();
  if (batch->last) stage_ = Stage::Idle;
  part.steps = std::move(*batch);
  is_asked_ = false;
  if (links_.is_root())
    checkpointer_->on_part(std::move(part));
  else
    links_.send_up(std::move(part));
  return true;
}

/// A piece is small enough for the allocator to reuse its block. More follow only when those have
/// left, so a digest never waits behind much.
bool Saver::send_pieces() {
  constexpr size_t kPieceBytes = size_t{1} << 19;
  constexpr int kPiecesAtOnce = 8;
  if (!outgoing_ || !links_.flushed()) return false;
  auto& [number, snapshot, sent] = *outgoing_;
  for (int i = 0; i < kPiecesAtOnce && sent < snapshot->bytes(); ++i) {
    SnapshotPiece piece{number, snapshot->bytes(), sent,
                        std::vector<char>(std::min(kPieceBytes, snapshot->bytes() - sent))};
    snapshot->copy(sent, piece.bytes);
    sent += piece.bytes.size();
    links_.send_up(std::move(piece));
  }
  if (sent == snapshot->bytes()) outgoing_.reset();
  return true;
}

}  // namespace posse
