#pragma once

#include "cnf/clause_list.hpp"

namespace posse {

/// Literals that all the engines of one rank may export in a round.
constexpr size_t kRankExportBudget = 800;

/// Nogoods waiting to be collected. When they exceed a budget of literals the longest go, so the
/// tray stays small however long it waits. Units are always kept.
class ClauseTray {
 public:
  ClauseTray(size_t budget, size_t longest) : budget_(budget), longest_(longest), limit_(longest) {}

  /// Whether a clause of this length has a chance to stay.
  bool wants(size_t length) const { return length <= limit_; }
  size_t longest_wanted() const { return limit_; }
  void set_budget(size_t budget) { budget_ = budget; }
  void add(Clause clause);
  bool empty() const { return clauses_.empty(); }
  /// Empties the tray and returns the shortest clauses that fit the budget, shortest first.
  ClauseList take();

 private:
  void trim();

  size_t budget_;
  size_t longest_;
  size_t limit_;
  size_t charged_ = 0;  // literals outside unit clauses
  ClauseList clauses_;
};

/// The indices of `clauses` by length. Clauses of one length keep their order.
std::vector<uint32_t> order_by_length(const ClauseList& clauses);

}  // namespace posse
