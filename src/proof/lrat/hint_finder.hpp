#pragma once

// Unit propagation over a log's live clauses, to find the chain that proves a lemma for which the
// engine gave no hints.
//
// The *facts* are the literals that the live clauses imply by themselves. They are made while the
// log is read forwards, and taken back in reverse on the way back. Between two steps they are
// closed under propagation, so a clause then has a true literal or two open ones.

#include "proof/lrat/live_clauses.hpp"

namespace posse {

class HintFinder {
 public:
  using Ref = LiveClauses::Ref;
  static constexpr Ref kNone = LiveClauses::kNone;

  /// With the lemma negated, the units and then the clauses are unit in turn, and the last false.
  struct Chain {
    /// Facts.
    std::vector<Lit> units;
    std::vector<Ref> clauses;
  };

  explicit HintFinder(LiveClauses& clauses) : clauses_(clauses) {}

  void grow(Var variables);

  /// Adds the facts that follow from the newest clause. Returns a clause that is now false, if any.
  Ref settle(Ref newest);
  std::span<const Lit> facts() const { return trail_; }
  /// For a fact that `settle` has just made.
  Ref reason_of(Lit fact) const { return vars_[fact.var()].reason; }
  void drop_last_fact() { undo(trail_.size() - 1); }

  /// Null unless the negation of `lemma` leads to a conflict. It must be no tautology. The result
  /// is valid until the next call.
  const Chain* prove(Clause lemma);

  /// Frees the dead clauses if they are many. No Ref outlasts this.
  void tidy();
  /// Roughly the memory accesses so far.
  uint64_t work() const { return work_; }

 private:
  enum Truth : int8_t { kIsFalse = -1, kIsOpen = 0, kIsTrue = 1 };
  struct Assigned {
    Ref reason = kNone;
    uint32_t position = 0;
  };
  struct Watch {
    Lit blocker;
    Ref ref;
  };
  /// A long list of watches is read in pieces of doubling length, and each waits until the rest of
  /// the search has cost as much. So many lemmas that share a literal do not each read all others.
  struct Piece {
    Lit falsified;
    size_t start = 0;
    size_t length = 0;
    /// In terms of `work`.
    uint64_t due = 0;
  };

  void assign(Lit lit, Ref reason);
  void undo(size_t size);
  /// Assigns the clause's last open literal, if it has just one. True if the clause is false.
  bool apply(Ref ref);
  /// Watches are set only when a search needs them, and most learned clauses are gone by then.
  void watch_new_clauses();
  /// These return a false clause, or kNone.
  Ref propagate(size_t from);
  /// Moves the start past what it has read.
  Ref visit(Piece& piece);
  void trace(Ref conflict, Clause lemma, size_t facts);

  LiveClauses& clauses_;
  Ref unwatched_ = 0;  // this clause and all after it
  LitMap<std::vector<Watch>> watches_;
  LitMap<Truth> values_;
  std::vector<Assigned> vars_;
  std::vector<uint8_t> seen_;
  std::vector<Lit> trail_;
  std::vector<Piece> postponed_;  // a heap
  Chain chain_;
  uint64_t work_ = 0;
};

}  // namespace posse
