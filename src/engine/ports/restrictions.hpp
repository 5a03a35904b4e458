// An engine's end of a boundary between epochs that it brings about itself.
#pragma once

#include <optional>

#include "cnf/clause_list.hpp"

namespace posse {

/// Clauses that remove models of a formula, but keep one if it has any.
struct Restriction {
  struct Copy {
    Var var = 0;
    /// In the engine's proof log.
    Var number = 0;
  };

  ClauseList clauses;
  /// They do not follow from the formula. So a proof has them, and all of the formula, by unit
  /// propagation only when these variables are replaced by their copies.
  std::vector<Copy> copies = {};
};

struct RestrictionBox {
  // The rank writes these.

  /// Whether one model is all that is wanted, and a new epoch may follow.
  bool is_open = false;
  /// Whether the formula has a restriction already.
  bool has_one = false;

  /// The engine writes this, and the rank takes it away.
  std::optional<Restriction> offered;
};

/// From the engine: a restriction of the epoch's formula, with which the next epoch is to begin.
class RestrictionsOut {
 public:
  /// A closed port, which drops it.
  RestrictionsOut() = default;
  explicit RestrictionsOut(RestrictionBox& box) : box_(&box) {}

  bool has_one() const { return box_ != nullptr && box_->has_one; }
  /// False if there can be no such epoch. Otherwise it begins in a few rounds, unless the run ends
  /// or another engine's offer comes first.
  bool offer(Restriction restriction) {
    if (box_ == nullptr || !box_->is_open) return false;
    box_->offered = std::move(restriction);
    return true;
  }

 private:
  RestrictionBox* box_ = nullptr;
};

}  // namespace posse
