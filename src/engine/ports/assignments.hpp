// Good assignments, in the input's variable numbers. They reach an engine through AssignmentsIn,
// and leave it through Engine::take_best.
#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "cnf/assignment.hpp"

namespace posse {

using SharedAssignments = std::vector<std::shared_ptr<const Assignment>>;

/// From the engine: how it came by the assignment that `take_best` last returned.
struct Provenance {
  /// Whether that is a sample of where the search is now, and not the best that it has ever seen.
  bool is_sample = false;
  /// The probability of WalkSAT's random move at the time, or 0 for a search that has none.
  float noise = 0;

  bool operator==(const Provenance&) const = default;
};

/// The best assignment of a short stretch of another engine's search.
struct Sample {
  Assignment values;
  uint32_t falsified = 0;  ///< clauses of the input
  float noise = 0;
};

/// Oldest first.
using Samples = std::vector<std::shared_ptr<const Sample>>;

/// To the engine: the elites, which are the other engines' best assignments, and the best of their
/// recent samples.
class AssignmentsIn {
 public:
  AssignmentsIn(const SharedAssignments& elites, const Samples& samples)
      : elites_(elites), samples_(samples) {}

  bool empty() const { return elites_.empty(); }
  /// One of them, or null if none has arrived. It is valid until the engine next pauses.
  const Assignment* pick(Random& random) const {
    return empty() ? nullptr : elites_[random.below(elites_.size())].get();
  }
  Samples samples() const { return samples_; }

 private:
  const SharedAssignments& elites_;
  const Samples& samples_;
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
