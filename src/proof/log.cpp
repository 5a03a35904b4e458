#include "proof/log.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cassert>
#include <cerrno>
#include <cstring>
#include <utility>

#include "base/atomic_file.hpp"
#include "base/host.hpp"
#include "proof/drat.hpp"

namespace posse {
namespace {

constexpr size_t kSegmentBytes = size_t{1} << 17;

/// After the steps comes `size` once more, for reading backwards.
struct SegmentHeader {
  uint64_t round;
  uint64_t closing;
  uint64_t size;
};

}  // namespace

ProofLog::ProofLog(std::string folder, ProofVariables variables, bool annotated)
    : folder_(std::move(folder)), variables_(variables), annotated_(annotated) {
  if (folder_.empty()) folder_ = environment_variable("TMPDIR");
  if (folder_.empty()) folder_ = "/var/tmp";
  std::string name = folder_ + "/posse-proof-XXXXXX";
  descriptor_ = mkostemp(name.data(), O_CLOEXEC);
  if (descriptor_ < 0)
    fail(errno);
  else
    unlink(name.c_str());
}

ProofLog::~ProofLog() {
  if (descriptor_ >= 0) close(descriptor_);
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
  assert(annotated_);
  if (closed_) return;
  append_numbered(pending_, kHintStep, static_cast<uint32_t>(hashes.size()));
  pending_.append(reinterpret_cast<const char*>(hashes.data()), hashes.size_bytes());
}

void ProofLog::note_import(Clause clause, uint32_t origin) {
  if (closed_ || !annotated_) return;
  append_numbered(pending_, kOriginStep, origin);
  append_step(pending_, kAddStep, clause);
  if (pending_.size() >= kSegmentBytes) flush();
}

void ProofLog::put(const ProofSegment& segment) {
  if (!closed_) write(segment.round, segment.closing, segment.steps);
}

void ProofLog::flush(bool closing) {
  if (closed_ || pending_.empty()) return;
  closed_ = closing;
  write(round_, closing, pending_);
  pending_.clear();
}

void ProofLog::write(uint64_t round, bool closing, std::string_view steps) {
  const SegmentHeader header{round, closing ? 1U : 0U, steps.size()};
  const auto bytes_of = [](const auto& value) {
    return std::string_view(reinterpret_cast<const char*>(&value), sizeof value);
  };
  for (const std::string_view part : {bytes_of(header), steps, bytes_of(header.size)}) {
    if (const int error = write_all(descriptor_, part); error != 0) return fail(error);
    written_ += part.size();
  }
}

std::optional<ProofSegment> ProofLog::next_segment() {
  flush();
  closed_ = true;
  if (earlier_read_ < earlier_.segments) return read_earlier(earlier_read_++);
  return read_ < written_ ? read_segment(read_) : std::nullopt;
}

std::optional<ProofSegment> ProofLog::previous_segment() {
  if (!fault_.empty()) return std::nullopt;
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
  cut_end_ = written_;
}

std::optional<ProofSegment> ProofLog::next_before_cut() {
  return cut_read_ < cut_end_ ? read_segment(cut_read_) : std::nullopt;
}

std::optional<ProofSegment> ProofLog::read_segment(uint64_t& place) {
  SegmentHeader header{};
  if (!fault_.empty() || !read(place, &header, sizeof header)) return std::nullopt;
  ProofSegment segment{header.round, header.closing != 0, std::string(header.size, 0)};
  if (!read(place, segment.steps.data(), header.size)) return std::nullopt;
  place += sizeof header.size;
  return segment;
}

std::optional<ProofSegment> ProofLog::read_earlier(size_t index) {
  try {
    if (fault_.empty()) return ProofSegment{.steps = earlier_.read(index)};
  } catch (const UserError& error) {
    fault_ = error.what();
  }
  return std::nullopt;
}

bool ProofLog::read(uint64_t& place, void* bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    const ssize_t count = pread(descriptor_, static_cast<char*>(bytes) + done, size - done,
                                static_cast<off_t>(place + done));
    if (count > 0) {
      done += static_cast<size_t>(count);
    } else if (count == 0 || errno != EINTR) {
      fail(count == 0 ? EIO : errno);
      return false;
    }
  }
  place += size;
  return true;
}

void ProofLog::fail(int error) {
  closed_ = true;
  // Closing frees the space, which the other outputs may need.
  if (descriptor_ >= 0) close(std::exchange(descriptor_, -1));
  fault_ = fmt::format("{} on {}: cannot keep the proof log: {} (see --scratch-dir)", folder_,
                       host_name(), std::strerror(error));
}

}  // namespace posse
