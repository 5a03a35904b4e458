// The clauses that left the formula with an eliminated or substituted variable, in ids.
//
// Each begins with its witness, the literal of that variable. All of the variable's clauses are
// kept, in both signs, so they can be restored when the user mentions it again (Fazekas, Biere and
// Scholl, SAT 2019). A clause holds no variable that was removed before its witness.
#pragma once

#include "base/buffer.hpp"
#include "cnf/assignment.hpp"

namespace posse::cdcl {

class RemovedClauses {
 public:
  size_t literals() const { return literals_.size(); }

  void push(Clause clause) {
    for (const Lit lit : clause) literals_.push_back(lit);
    sizes_.push_back(static_cast<uint32_t>(clause.size()));
  }

  /// From the bottom of the stack.
  template <class Visit>
  void for_each(const Visit& visit) const {
    const Lit* next = literals_.begin();
    for (const uint32_t size : sizes_) visit(Clause(std::exchange(next, next + size), size));
  }

  /// Turns a model of the remaining clauses into one of the removed clauses too.
  void extend(Assignment& values) const {
    const Lit* end = literals_.end();
    for (size_t i = sizes_.size(); i-- > 0; end -= sizes_[i]) {
      const Clause clause(end - sizes_[i], end);
      if (!satisfies(values, clause)) make_true(values, clause[0]);
    }
  }

  /// Takes out the clauses of the variables that are `wanted`, and of those that these clauses
  /// hold. Afterwards `wanted` is set for all of them.
  ClauseList take(std::vector<uint8_t>& wanted) {
    ClauseList taken;
    Lit* kept = literals_.begin();
    size_t count = 0;
    const Lit* next = literals_.begin();
    for (const uint32_t size : sizes_) {
      const Clause clause(std::exchange(next, next + size), size);
      if (wanted[clause[0].var()]) {
        for (const Lit lit : clause) wanted[lit.var()] = 1;
        taken.add(clause);
      } else {
        for (const Lit lit : clause) *kept++ = lit;
        sizes_[count++] = size;
      }
    }
    literals_.resize(static_cast<size_t>(kept - literals_.begin()));
    sizes_.resize(count);
    return taken;
  }

 private:
  Buffer<Lit> literals_;
  Buffer<uint32_t> sizes_;
};

}  // namespace posse::cdcl
