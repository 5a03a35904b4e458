// All occurrences of the irredundant clauses, for as long as variables are being eliminated. They
// take the place of the watches, so `collect_all` must follow. Garbage, and the binary clauses of
// removed variables, stay in a list until it is next read.
#pragma once

#include "cdcl/state/database.hpp"

namespace posse::cdcl {

class OccurrenceLists {
 public:
  explicit OccurrenceLists(Database& db);

  /// The clauses that hold `lit`, of which some may be satisfied.
  uint32_t count(Lit lit) const { return counts_[lit]; }
  /// Copies those that are not satisfied, without `lit` and without false literals.
  void gather(Lit lit, ClauseList& clauses);
  /// Logs and adds a clause that follows by unit propagation.
  void add(Clause clause);
  /// Takes the clauses of `lit` out of the formula, but not out of the proof.
  void remove_all(Lit lit);
  /// Propagates the new units.
  void propagate();

  /// The variables whose counts have changed, since the caller last cleared it.
  std::vector<Var> touched;

 private:
  void drop(StoredClause& clause);
  void propagate_false(Lit lit);

  Database& db_;
  LitMap<uint32_t> counts_;
  uint32_t propagated_;
};

}  // namespace posse::cdcl
