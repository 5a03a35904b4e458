// From an engine that lists models. They leave in the same digest as the subtrees that they lie in,
// or an earlier one, so rank 0 has them all when the subtrees cover everything.
#pragma once

#include "cnf/packed_models.hpp"

namespace posse {

/// An engine with this many words of models waits until the rank has collected them.
constexpr size_t kMostWaitingModelWords = 1 << 15;

class ModelsOut {
 public:
  explicit ModelsOut(PackedModels& outbox) : outbox_(outbox) {}

  void add(const Assignment& values) { outbox_.add(values); }
  /// If so, the engine should pause. It gets no time until there is room.
  bool is_full() const { return outbox_.words.size() >= kMostWaitingModelWords; }

 private:
  PackedModels& outbox_;
};

}  // namespace posse
