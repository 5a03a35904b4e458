#pragma once

#include <array>

#include "cnf/clause_list.hpp"

namespace posse {

/// Literals that all the engines of one rank may export in a round of volume 1.
constexpr size_t kRankExportBudget = 800;

/// Nogoods waiting to be collected. When they exceed a budget of literals the longest go, so the
/// tray stays small however long it waits. Units are always kept.
class ClauseTray {
 public:
  /// Up to `most_held` binary clauses beyond the budget are held for later collections.
  ClauseTray(size_t budget, size_t longest, size_t most_held = 0)
      : budget_(budget), longest_(longest), limit_(longest), most_held_(most_held) {}

  /// Whether a clause of this length has a chance to stay.
  bool wants(size_t length) const { return length <= limit_; }
  size_t longest_wanted() const { return limit_; }
  void set_budget(size_t budget) { budget_ = budget; }
  /// A factor on the budget.
  void set_volume(double volume) { volume_ = volume; }
  void add(Clause clause);
  bool empty() const { return clauses_.empty() && held_.empty(); }
  /// The shortest clauses that fit the budget, shortest first. Only held ones stay behind.
  ClauseList take();

 private:
  size_t budget() const { return static_cast<size_t>(volume_ * static_cast<double>(budget_)); }
  void trim();

  size_t budget_;
  double volume_ = 1;
  size_t longest_;
  size_t limit_;
  size_t charged_ = 0;  // literals outside unit clauses
  ClauseList clauses_;
  size_t most_held_;
  std::vector<std::array<Lit, 2>> held_;
};

/// The indices of `clauses` by length. Clauses of one length keep their order.
std::vector<uint32_t> order_by_length(const ClauseList& clauses);

}  // namespace posse
