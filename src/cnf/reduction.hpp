#pragma once

#include <optional>

#include "cnf/assignment.hpp"

namespace posse {

/// Ascending.
std::vector<Var> occurring_variables(const Formula& formula);

/// A formula with some variables fixed, others replaced by an equivalent literal, and those that
/// still occur renumbered without gaps. Assignments translate both ways. Nothing is propagated.
class Reduction {
 public:
  /// `representatives`, if not empty, has for each variable the literal that stands for its
  /// positive literal. A representative stands for itself, and is not among `units`.
  Reduction(const Formula& outer, std::span<const Lit> units,
            std::span<const Lit> representatives = {});

  const Formula& formula() const { return inner_; }
  /// The inner literal for `outer`, unless its variable is fixed or gone.
  std::optional<Lit> inner(Lit outer) const;

  Lit outer(Lit inner) const { return {origin_[inner.var()], inner.positive()}; }
  /// An outer assignment that satisfies the outer formula if `inner` satisfies the inner one.
  Assignment expand(const Assignment& inner) const;
  Assignment project(const Assignment& outer) const;

 private:
  static constexpr Lit kGone = Lit::from_index(UINT32_MAX);

  std::vector<Lit> image_;   // by outer variable: the inner literal for its positive literal
  std::vector<Var> origin_;  // by inner variable
  Assignment constants_;     // by outer variable: its value when it has no image
  Formula inner_;
};

}  // namespace posse
