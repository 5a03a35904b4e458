#pragma once

#include <map>

#include "base/backoff.hpp"
#include "runtime/transport.hpp"

namespace posse {

/// The ranks in a circle, for the check of a proof in parts. Nothing else may use the transport
/// meanwhile.
class Ring {
 public:
  explicit Ring(Transport& transport) : transport_(transport) {}

  /// Collective. Sends the bytes to the rank so much higher, and sleeps until it has those of the
  /// rank so much lower.
  std::string shift(uint32_t distance, std::string bytes) {
    ProofBatch batch;
    batch.segments.push_back({.round = ++shifts_, .steps = std::move(bytes)});
    transport_.send((transport_.rank() + distance) % transport_.size(), std::move(batch));
    for (Backoff backoff; !arrived_.contains(shifts_) || !transport_.flushed();) {
      if (std::optional<Envelope> envelope = transport_.poll()) {
        ProofSegment& segment = std::get<ProofBatch>(envelope->message).segments.at(0);
        arrived_[segment.round] = std::move(segment.steps);
      } else {
        backoff.sleep();
      }
    }
    return std::move(arrived_.extract(shifts_).mapped());
  }

 private:
  Transport& transport_;
  uint64_t shifts_ = 0;
  /// By the number of their shift. Other ranks may be ahead.
  std::map<uint64_t, std::string> arrived_;
};

}  // namespace posse
