#include "proof/log.hpp"

#include <fmt/format.h>

#include <cassert>
#include <utility>

#include "posse/error.hpp"
#include "proof/drat.hpp"
#include "proof/hint_log.hpp"

namespace posse {
namespace {

constexpr size_t kSegmentBytes = size_t{1} << 17;

/// After the steps comes `size` once more, for reading backwards.
struct SegmentHeader {
  uint64_t round;
  uint64_t closing;
  uint64_t size;
};

/// A rank stops engines from 88 % of its limit on, and refuses allocations from 97 %.
constexpr double kShareThatEndsSearch = 0.85;
constexpr double kShareThatEndsProof = 0.97;

}  // namespace

ProofLog::ProofLog(std::string folder, ProofVariables variables, bool annotated)
    : file_(folder),
      variables_(variables),
      hints_(annotated ? std::make_unique<HintLog>(std::move(folder)) : nullptr),
      closed_(!file_.fault().empty()) {}

ProofLog::~ProofLog() = default;

uint64_t ProofLog::bytes() const {
  return file_.size() + pending_.size() + (hints_ ? hints_->bytes() : 0);
}

double ProofLog::look_at_memory(size_t more) {
  if (!file_.is_in_memory() || bytes() + more < next_look_) return 0;
  next_look_ = bytes() + more + kSegmentBytes;
  return weighs_on_memory(more) ? limit_.used(more) : 0;
}

/// While the logs are a small part of the use, it is for the engines to give way.
bool ProofLog::weighs_on_memory(size_t more) const {
  constexpr uint64_t kLeastPart = 10;
  const uint64_t limit = std::max(limit_.bytes, limit_.bytes_before_ulimits);
  return file_.is_in_memory() && MemoryUse::now().files + more >= limit / kLeastPart;
}

bool ProofLog::take_blame() {
  if (shortage_.empty() && weighs_on_memory(0)) shortage_ = memory_message();
  return !shortage_.empty();
}

std::string ProofLog::memory_message() const {
  return fmt::format(
      "memory limit reached: {} is held in memory, and this rank's proof logs take {} MiB "
      "there; give --scratch-dir a folder on a disk, or raise {}",
      file_.place(), MemoryUse::now().files >> 20, limit_.setting);
}

void ProofLog::begin_after(EarlierSteps earlier) {
  assert(round_ == 0 && !has_own_steps_);
  earlier_ = std::move(earlier);
  has_own_steps_ = earlier_.segments > 0;
}

void ProofLog::add(Clause clause) {
  if (closed_) return;
  has_own_steps_ = true;
  append_step(pending_, kAddStep, clause);
  if (clause.empty() || pending_.size() >= kSegmentBytes) flush(clause.empty());
}

void ProofLog::remove(Clause clause) {
  if (!closed_ && clause.size() > 1) append_step(pending_, kDeleteStep, clause);
}

void ProofLog::append(std::string_view steps) {
  if (closed_) return;
  has_own_steps_ = true;
  pending_ += steps;
  if (pending_.size() >= kSegmentBytes) flush();
}

void ProofLog::begin_next_round() {
  flush();
  ++round_;
}

void ProofLog::hint(std::span<const uint64_t> hashes) {
  assert(is_annotated());
  if (closed_) return;
  append_numbered(pending_, kHintStep, hints_->add(hashes));
  share_fault_of_hints();
}

void ProofLog::read_hints(uint32_t number, std::vector<uint64_t>& hashes) {
  assert(closed_);
  hints_->read(number, hashes);
  share_fault_of_hints();
}

void ProofLog::share_fault_of_hints() {
  if (hints_->fault().empty()) return;
  file_.fail(std::string(hints_->fault()));
  closed_ = true;
}

void ProofLog::note_import(Clause clause, uint32_t origin) {
  if (closed_ || !is_annotated()) return;
  append_numbered(pending_, kOriginStep, origin);
  append_step(pending_, kAddStep, clause);
  if (pending_.size() >= kSegmentBytes) flush();
}

void ProofLog::put(const ProofSegment& segment) {
  if (!closed_ && look_at_memory(segment.steps.size()) > kShareThatEndsProof) {
    file_.fail(memory_message());
    closed_ = true;
  }
  if (!closed_) write(segment.round, segment.closing, segment.steps);
}

void ProofLog::flush(bool closing) {
  if (closed_ || pending_.empty()) return;
  closed_ = closing;
  write(round_, closing, pending_);
  pending_.clear();
  if (shortage_.empty() && look_at_memory(0) >= kShareThatEndsSearch) shortage_ = memory_message();
}

void ProofLog::write(uint64_t round, bool closing, std::string_view steps) {
  const SegmentHeader header{round, closing ? 1U : 0U, steps.size()};
  const auto bytes_of = [](const auto& value) {
    return std::string_view(reinterpret_cast<const char*>(&value), sizeof value);
  };
  for (const std::string_view part : {bytes_of(header), steps, bytes_of(header.size)})
    closed_ = !file_.append(part) || closed_;
}

std::optional<ProofSegment> ProofLog::next_segment() {
  flush();
  closed_ = true;
  if (earlier_read_ < earlier_.segments) return read_earlier(earlier_read_++);
  return read_ < file_.size() ? read_segment(read_) : std::nullopt;
}

std::optional<ProofSegment> ProofLog::previous_segment() {
  if (!fault().empty()) return std::nullopt;
  if (read_ == 0) return earlier_read_ > 0 ? read_earlier(--earlier_read_) : std::nullopt;
  uint64_t size = 0;
  read_ -= sizeof size;
  if (!read(read_, &size, sizeof size)) return std::nullopt;
  const uint64_t start = read_ -= sizeof(SegmentHeader) + size + sizeof size;
  std::optional<ProofSegment> segment = next_segment();
  read_ = start;
  return segment;
}

void ProofLog::cut(bool again) {
  flush();
  if (!again) cut_begin_ = cut_end_;
  cut_read_ = cut_begin_;
  cut_end_ = file_.size();
}

std::optional<ProofSegment> ProofLog::next_before_cut() {
  return cut_read_ < cut_end_ ? read_segment(cut_read_) : std::nullopt;
}

std::optional<ProofSegment> ProofLog::read_segment(uint64_t& place) {
  SegmentHeader header{};
  if (!read(place, &header, sizeof header)) return std::nullopt;
  ProofSegment segment{header.round, header.closing != 0, std::string(header.size, 0)};
  if (!read(place, segment.steps.data(), header.size)) return std::nullopt;
  place += sizeof header.size;
  return segment;
}

std::optional<ProofSegment> ProofLog::read_earlier(size_t index) {
  try {
    if (fault().empty()) return ProofSegment{.steps = earlier_.read(index)};
  } catch (const UserError& error) {
    file_.fail(error.what());
  }
  return std::nullopt;
}

bool ProofLog::read(uint64_t& place, void* bytes, size_t size) {
  const bool whole =
      file_.read(std::exchange(place, place + size), {static_cast<char*>(bytes), size});
  closed_ = closed_ || !whole;
  return whole;
}

}  // namespace posse
