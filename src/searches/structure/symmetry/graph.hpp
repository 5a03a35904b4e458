// A formula as a graph with the same symmetries. Each literal is a vertex, under its index. A
// binary clause is an edge between its literals, and any other is a further vertex with an edge to
// each. The edge between a literal and its opposite is of another kind, and is not stored.
#pragma once

#include "cnf/grouped.hpp"
#include "engine/meter.hpp"
#include "searches/structure/symmetry/clause_set.hpp"
#include "searches/structure/symmetry/permutation.hpp"

namespace posse::symmetry {

using Vertex = uint32_t;

class Graph {
 public:
  /// `clauses` must outlive it.
  Graph(Var variables, const ClauseSet& clauses, Meter& meter);

  Vertex size() const { return size_; }
  Vertex literals() const { return literals_; }
  bool is_literal(Vertex vertex) const { return vertex < literals_; }
  std::span<const Vertex> neighbours(Vertex vertex) const { return neighbours_[vertex]; }

  /// The one test on which soundness rests: all else only guesses. It takes any list of moves whose
  /// variables ascend, and reads only the clauses that have those.
  bool is_symmetry(const Permutation& moves);

 private:
  bool keeps_clauses_of(Lit lit);

  const ClauseSet& clauses_;
  Meter& meter_;
  Vertex literals_;
  Vertex size_;
  Grouped<Vertex> neighbours_;

  // For a test. Between two, each literal is its own image.
  std::vector<Vertex> images_;
  /// By vertex, a value of `marks_made_`: a clause has `test_` once it is checked.
  std::vector<uint64_t> marks_;
  uint64_t marks_made_ = 0;
  uint64_t test_ = 0;
  std::vector<Lit> image_;
};

}  // namespace posse::symmetry
