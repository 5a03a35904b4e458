// The clauses that left the formula with an eliminated or substituted variable, in ids.
//
// Each begins with its witness, the literal of that variable. All of the variable's clauses are
// kept, in both signs, so they can be restored when the user mentions it again (Fazekas, Biere and
// Scholl, SAT 2019). A clause holds no variable that was removed before its witness.
#pragma once

#include <cassert>

#include "base/buffer.hpp"
#include "cdcl/state/clock.hpp"
#include "cnf/assignment.hpp"

namespace posse::cdcl {

class RemovedClauses {
 public:
  size_t literals() const { return literals_.size() - taken_literals_; }

  void push(Clause clause) {
    assert(!clause.empty() && clause.size() < kTaken);
    for (const Lit lit : clause) literals_.push_back(lit);
    sizes_.push_back(static_cast<uint32_t>(clause.size()));
  }

  /// From the bottom of the stack.
  template <class Visit>
  void for_each(const Visit& visit) const {
    const Lit* next = literals_.begin();
    for (const uint32_t size : sizes_) {
      if ((size & kTaken) == 0) visit(Clause(next, size));
      next += size & ~kTaken;
    }
  }

  /// Turns a model of the remaining clauses into one of the removed clauses too.
  void extend(Assignment& values) const {
    const Lit* end = literals_.end();
    for (size_t i = sizes_.size(); i-- > 0; end -= sizes_[i] & ~kTaken) {
      if ((sizes_[i] & kTaken) != 0) continue;
      const Clause clause(end - sizes_[i], end);
      assert(clause.data() >= literals_.begin() && clause[0].var() < values.size());
      if (!satisfies(values, clause)) make_true(values, clause[0]);
    }
  }

  /// Takes out the clauses of the variables of `ids`, and of those that these clauses hold, from
  /// the bottom of the stack. Over many calls, the work is in proportion to what is pushed and
  /// taken.
  ClauseList take(Clause ids, Clock& clock);

 private:
  /// In a size: the clause has been taken, and only waits for `close_gaps`.
  static constexpr uint32_t kTaken = uint32_t{1} << 31;
  static constexpr uint32_t kNoClause = UINT32_MAX;

  struct Place {
    size_t start;
    /// The next lower clause with the same variable as its witness.
    uint32_t below;
  };

  Clause clause_at(uint32_t index) const {
    assert((sizes_[index] & kTaken) == 0);
    return {&literals_[places_[index].start], sizes_[index]};
  }
  void index_new_clauses(Clock& clock);
  void close_gaps(Clock& clock);

  Buffer<Lit> literals_;
  Buffer<uint32_t> sizes_;
  size_t taken_literals_ = 0;
  // Only `take` makes this index, so a solver that restores nothing has none.
  Buffer<Place> places_;
  /// By id: the highest indexed clause that it is the witness of.
  std::vector<uint32_t> highest_;
};

}  // namespace posse::cdcl
