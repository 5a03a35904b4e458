// Looks for a symmetry that maps one literal to another, without a search tree.
//
// It singles out each in a colouring of its own. The vertices whose colours then differ must move,
// and it guesses that no other does. So it tells those apart by the neighbours that stay. For
// interchangeable rows, for rows with columns and for the points of a Johnson structure, that gives
// the swap of two at once, at the cost of reading their clauses. Where the guess fails, it singles
// out further pairs. It never takes a pair back, so it may miss a symmetry.
#pragma once

#include <optional>

#include "searches/structure/symmetry/colouring.hpp"

namespace posse::symmetry {

class Matcher {
 public:
  /// `coarsest` has no changes.
  Matcher(Graph& graph, Colouring coarsest, Meter& meter);

  void start_from(Lit root);
  /// Small for the literals that a symmetry of few variables may map the root to.
  uint32_t remoteness(Lit lit) const { return left_.likes_of(lit.index()); }
  /// For another literal of the root's colour. It gives up when the meter reaches `deadline`.
  std::optional<Permutation> symmetry_to(Lit target, Ticks deadline);

 private:
  std::optional<Permutation> descend(Ticks deadline);
  /// Singles out `vertex` on the left, and the first that fits of `candidates` on the right.
  bool pair_off(Vertex vertex, std::span<const Vertex> candidates);
  void list_movers();
  std::optional<Permutation> guess();
  /// One round of refinement among the movers, in which each other vertex has a colour of its own.
  void sharpen(std::vector<uint64_t>& names);
  /// The literals among the movers, by name.
  std::vector<std::pair<uint64_t, Vertex>> sorted_literals(const std::vector<uint64_t>& names);

  Graph& graph_;
  Meter& meter_;
  Colouring left_;
  Colouring right_;
  Lit root_;
  uint64_t root_trace_ = 0;
  /// The vertices whose two colours differ.
  std::vector<Vertex> movers_;
  /// By vertex: its place among those, from 1, or else 0.
  std::vector<uint32_t> places_;
};

}  // namespace posse::symmetry
