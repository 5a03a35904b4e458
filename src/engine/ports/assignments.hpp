// Good assignments, in the input's variable numbers. They reach an engine through AssignmentsIn,
// and leave it through Engine::take_best.
#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "cnf/assignment.hpp"

namespace posse {

using SharedAssignments = std::vector<std::shared_ptr<const Assignment>>;

/// To the engine: the elites, which are the other engines' best assignments.
class AssignmentsIn {
 public:
  explicit AssignmentsIn(const SharedAssignments& elites) : elites_(elites) {}

  bool empty() const { return elites_.empty(); }
  /// One of them, or null if none has arrived. It is valid until the engine next pauses.
  const Assignment* pick(Random& random) const {
    return empty() ? nullptr : elites_[random.below(elites_.size())].get();
  }

 private:
  const SharedAssignments& elites_;
};

/// The best assignment that an engine has seen, for Engine::take_best.
class Record {
 public:
  bool beaten_by(uint32_t falsified) const { return falsified < falsified_; }
  void set(Assignment values, uint32_t falsified) {
    fresh_ = std::move(values);
    falsified_ = falsified;
  }
  std::optional<Assignment> take() { return std::exchange(fresh_, std::nullopt); }

 private:
  std::optional<Assignment> fresh_;
  uint32_t falsified_ = UINT32_MAX;
};

}  // namespace posse
