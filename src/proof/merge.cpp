#include "proof/merge.hpp"

#include <utility>

namespace posse {
namespace {

/// Small enough to stay in the cache, and for the allocator to reuse instead of mapping anew.
constexpr size_t kBatchBytes = size_t{1} << 18;

size_t weight(const ProofSegment& segment) { return sizeof segment + segment.steps.size(); }

ProofBatch batch_from(ProofLog& log, ProofMerge::Order order) {
  ProofBatch batch;
  auto segment =
      order == ProofMerge::Order::AsWritten ? log.next_segment() : log.previous_segment();
  if (segment) batch.segments.push_back(std::move(*segment));
  batch.last = batch.segments.empty();
  batch.fault = log.fault();
  return batch;
}

}  // namespace

ProofMerge::ProofMerge(ProofLog& own, size_t children, Order order)
    : ProofMerge([&own, order] { return batch_from(own, order); }, children) {}

bool ProofMerge::should_ask(size_t child) {
  Source& source = sources_[child];
  return !source.ended && source.bytes < 2 * kBatchBytes && !std::exchange(source.asked, true);
}

void ProofMerge::take(size_t child, ProofBatch batch) {
  Source& source = sources_[child];
  for (ProofSegment& segment : batch.segments) {
    source.bytes += weight(segment);
    source.segments.push_back(std::move(segment));
  }
  source.asked = false;
  source.ended = batch.last;
  if (!batch.fault.empty()) batch_.fault = std::move(batch.fault);
}

std::optional<ProofBatch> ProofMerge::next() {
  while (batch_bytes_ < kBatchBytes && !batch_.last) {
    if (sources_.back().segments.empty()) take(sources_.size() - 1, own_());
    Source* earliest = nullptr;
    for (Source& source : sources_) {
      if (source.segments.empty()) {
        if (!source.ended) return std::nullopt;
      } else if (earliest == nullptr ||
                 source.segments.front().round < earliest->segments.front().round) {
        earliest = &source;
      }
    }
    batch_.last = earliest == nullptr || !batch_.fault.empty();
    if (batch_.last) break;
    earliest->bytes -= weight(earliest->segments.front());
    batch_bytes_ += weight(earliest->segments.front());
    batch_.segments.push_back(std::move(earliest->segments.front()));
    earliest->segments.pop_front();
  }
  batch_bytes_ = 0;
  return std::exchange(batch_, {});
}

}  // namespace posse
