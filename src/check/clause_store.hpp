#pragma once

// The checker's clauses, with unit propagation over two watched literals.
//
// Between calls, all that the clauses imply by propagation is assigned, and stays so even if its
// reason is deleted. That is sound: it amounts to keeping the literal as a unit clause.

#include <optional>
#include <unordered_map>

#include "cnf/literal.hpp"

namespace posse {

class ClauseStore {
 public:
  /// Makes room for one more variable.
  Var new_variable();

  /// `clause` must have no repeated literal, here and below.
  void add(Clause clause);
  /// Removes one copy, if there is one.
  void remove(Clause clause);

  /// Whether propagation alone has reached a conflict.
  bool refuted() const { return refuted_; }
  /// Whether `clause` is RUP.
  bool implies(Clause clause);
  /// Whether `clause` is RUP, or RAT on its first literal.
  bool admits(Clause clause);

 private:
  struct Watch {
    Lit blocker;
    uint32_t clause;
  };

  int8_t value(Lit lit) const { return values_[lit.index()]; }
  Var last_variable() const { return static_cast<Var>(values_.size() / 2 - 1); }
  void assign(Lit lit);
  void undo(size_t size);
  /// False on a conflict.
  bool propagate();
  bool visit(Lit falsified);
  /// Assumes the opposite of each literal but `skipped`. True if that leads to a conflict.
  bool contradicts(Clause clause, std::optional<Lit> skipped = std::nullopt);
  bool resolvents_follow(Lit pivot);
  using Index = std::unordered_multimap<uint64_t, uint32_t>;
  Index::iterator find(Clause clause, uint64_t hash);
  void unwatch(Lit lit, uint32_t clause);

  std::vector<std::vector<Lit>> clauses_;  // empty where one was removed
  std::vector<uint32_t> searched_to_;      // by clause: where its last watch was found
  std::vector<uint64_t> copies_;  // by clause: it is stored once, however often it is added
  std::vector<uint32_t> vacant_;
  /// The clauses stored since the last variable was made, for as long as each has that variable.
  /// They spare its definition a pass over all clauses.
  std::optional<std::vector<uint32_t>> with_last_;
  Index by_hash_;
  std::vector<std::vector<Watch>> watches_;  // these three by literal
  std::vector<int8_t> values_;
  std::vector<uint8_t> marks_;
  std::vector<Lit> trail_;
  size_t propagated_ = 0;
  bool refuted_ = false;
};

}  // namespace posse
