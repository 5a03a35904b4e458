// The assignment, in the order in which it was made.
//
// A literal's level is the highest among the other literals of its reason. With chronological
// backtracking and imports that may be below the current level, so the trail is not sorted by
// level. But every literal stands after those that imply it.
#pragma once

#include <algorithm>
#include <cassert>

#include "cdcl/state/arena.hpp"

namespace posse::cdcl {

/// Not a character type, whose stores the compiler must assume to change anything.
enum Value : int8_t { kFalse = -1, kOpen = 0, kTrue = 1 };

/// Why a literal is true: a long clause, the false literal of a binary clause, or nothing.
class Reason {
 public:
  constexpr Reason() = default;
  static Reason clause(Ref ref) { return Reason(ref << 1); }
  static Reason binary(Lit other) { return Reason(other.index() << 1 | 1); }

  bool is_none() const { return bits_ == kNone; }
  bool is_binary() const { return (bits_ & 1) != 0; }
  Lit other() const { return Lit::from_index(bits_ >> 1); }
  Ref ref() const { return bits_ >> 1; }
  bool operator==(const Reason&) const = default;

 private:
  static constexpr uint32_t kNone = kNoRef << 1;
  explicit Reason(uint32_t bits) : bits_(bits) {}

  uint32_t bits_ = kNone;
};

/// What is known of an assigned variable.
struct Assigned {
  uint32_t level = 0;
  uint32_t position = 0;
  Reason reason;
  /// For whoever walks the implication graph, and 0 between such walks.
  uint32_t marks = 0;
};

struct Trail {
  struct Level {
    Lit decision;
    uint32_t start;
  };

  void grow(Var variables) {
    values.resize(variables);
    vars.resize(variables);
    literals.resize(variables);
  }

  Value operator[](Lit lit) const { return values[lit]; }
  uint32_t level() const { return static_cast<uint32_t>(levels.size() - 1); }
  uint32_t level_of(Lit lit) const { return vars[lit.var()].level; }
  Assigned& of(Lit lit) { return vars[lit.var()]; }
  /// The value of `lit` if that holds without any decision.
  Value root_value(Lit lit) const {
    return values[lit] != kOpen && level_of(lit) == 0 ? values[lit] : kOpen;
  }
  bool falsifies(Clause clause) const {
    return std::ranges::all_of(clause, [&](Lit lit) { return values[lit] == kFalse; });
  }
  std::span<const Lit> assigned() const { return {literals.data(), size}; }

  void push(Lit lit, uint32_t at_level, Reason reason) {
    assert(values[lit] == kOpen && at_level <= level());
    assert(size < literals.size());
    assert(!reason.is_binary() ||
           (values[reason.other()] == kFalse && level_of(reason.other()) <= at_level));
    assert(at_level == 0 || !reason.is_none() || levels[at_level].decision == lit);
    values[lit] = kTrue;
    values[~lit] = kFalse;
    of(lit) = {at_level, size, reason, 0};
    literals[size++] = lit;
  }
  void decide(Lit lit) {
    levels.push_back({lit, size});
    push(lit, level(), Reason());
  }

  /// Unassigns all above `target`, and tells `undo` of each literal. Those that stay although they
  /// came later are propagated again.
  template <class Undo>
  void backtrack(uint32_t target, const Undo& undo) {
    if (target >= level()) return;
    const uint32_t start = levels[target + 1].start;
    assert(start <= size && propagated <= size);
    uint32_t kept = start;
    for (uint32_t i = start, end = size; i < end; ++i) {
      const Lit lit = literals[i];
      assert(values[lit] == kTrue && values[~lit] == kFalse);
      assert(of(lit).position == i);
      if (Assigned& assigned = of(lit); assigned.level <= target) {
        assigned.position = kept;
        literals[kept++] = lit;
        continue;
      }
      values[lit] = values[~lit] = kOpen;
      undo(lit);
    }
    size = kept;
    propagated = std::min(propagated, start);
    levels.resize(target + 1);
  }
  /// For decisions that the search's heuristics never saw.
  void backtrack(uint32_t target) {
    backtrack(target, [](Lit) {});
  }

  LitMap<Value> values;
  std::vector<Assigned> vars;
  /// The first `size` are in use, and the first `propagated` have been propagated.
  std::vector<Lit> literals;
  uint32_t size = 0;
  uint32_t propagated = 0;
  /// Entry 0 stands for the root.
  std::vector<Level> levels{{Lit(), 0}};
};

}  // namespace posse::cdcl
