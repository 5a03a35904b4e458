// The factor graph of a formula, laid out for survey propagation.
//
// An edge is one literal of one clause. Clauses of one length form batches of kLanes, and a batch
// stores the first literals of its clauses, then their second ones, and so on. A sweep therefore
// reads the edges in order, and treats the clauses of a batch as the lanes of a vector.
#pragma once

#include "cnf/formula.hpp"
#include "engine/meter.hpp"

namespace posse {

class SurveyGraph {
 public:
  /// Clauses in a batch: several vectors' worth, so that their cache misses and divisions overlap.
  static constexpr uint32_t kLanes = 32;
  /// A longer clause is left out. It sends a warning only if all its other literals are forced.
  static constexpr uint32_t kWidest = 32;

  /// Consecutive batches whose clauses have `width` literals. It is a unit of work between pauses.
  struct Run {
    uint32_t width;
    uint32_t batches;
    size_t first_edge;

    size_t edges() const { return size_t{batches} * width * kLanes; }
  };

  /// Empty clauses are left out too.
  SurveyGraph(const Formula& formula, Meter& meter);

  Var variables() const { return variables_; }
  /// Fills a lane that has no clause. Its variable is not the formula's, and counts as true.
  Lit padding(uint32_t lane) const { return {variables_ + lane, true}; }

  std::span<const Run> runs() const { return runs_; }
  size_t edges() const { return edges_; }
  /// The literal of each edge. A batch of padding follows, so that a sweep may read ahead.
  const Lit* literals() const { return literals_.data(); }

 private:
  /// Returns the first edge of these clauses.
  size_t add_runs(uint32_t width, size_t clauses);

  Var variables_;
  size_t edges_ = 0;
  std::vector<Run> runs_;
  std::vector<Lit> literals_;
};

}  // namespace posse
