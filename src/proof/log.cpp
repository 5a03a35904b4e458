#include "proof/log.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "base/atomic_file.hpp"
#include "base/host.hpp"
#include "proof/drat.hpp"

namespace posse {
namespace {

constexpr size_t kSegmentBytes = size_t{1} << 17;

struct SegmentHeader {
  uint64_t round;
  uint64_t closing;
  uint64_t size;
};

}  // namespace

ProofLog::ProofLog(std::string folder, ProofVariables variables)
    : folder_(std::move(folder)), variables_(variables) {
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

void ProofLog::add(Clause clause) {
  if (closed_) return;
  append_step(pending_, kAddStep, clause);
  if (clause.empty() || pending_.size() >= kSegmentBytes) flush(clause.empty());
}

void ProofLog::remove(Clause clause) {
  if (!closed_ && clause.size() > 1) append_step(pending_, kDeleteStep, clause);
}

void ProofLog::append(std::string_view steps) {
  if (closed_) return;
  pending_ += steps;
  if (pending_.size() >= kSegmentBytes) flush();
}

void ProofLog::begin_next_round() {
  flush();
  ++round_;
}

void ProofLog::flush(bool closing) {
  if (closed_ || pending_.empty()) return;
  const SegmentHeader header{round_, closing ? 1U : 0U, pending_.size()};
  int error = write_all(descriptor_, {reinterpret_cast<const char*>(&header), sizeof header});
  if (error == 0) error = write_all(descriptor_, pending_);
  written_ += sizeof header + pending_.size();
  pending_.clear();
  closed_ = closing;
  if (error != 0) fail(error);
}

std::optional<ProofSegment> ProofLog::next_segment() {
  flush();
  closed_ = true;
  SegmentHeader header{};
  if (!fault_.empty() || read_ == written_ || !read(&header, sizeof header)) return std::nullopt;
  ProofSegment segment{header.round, header.closing != 0, std::string(header.size, 0)};
  if (!read(segment.steps.data(), header.size)) return std::nullopt;
  return segment;
}

bool ProofLog::read(void* bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    const ssize_t count = pread(descriptor_, static_cast<char*>(bytes) + done, size - done,
                                static_cast<off_t>(read_ + done));
    if (count > 0) {
      done += static_cast<size_t>(count);
    } else if (count == 0 || errno != EINTR) {
      fail(count == 0 ? EIO : errno);
      return false;
    }
  }
  read_ += size;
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
