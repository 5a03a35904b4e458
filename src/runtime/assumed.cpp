#include "runtime/assumed.hpp"

#include "engine/ports/clauses.hpp"

namespace posse {

Assumed::Assumed(std::span<const Lit> assumptions, Var variables)
    : holds_(assumptions.empty() ? 0 : variables) {
  for (const Lit lit : assumptions) {
    assert(holds_[~lit] == 0);
    if (std::exchange(holds_[lit], 1) == 0) negated_.push_back(~lit);
  }
}

bool Assumed::apply(Clause clause, std::vector<Lit>& rest) const {
  rest.clear();
  for (const Lit lit : clause) {
    if (holds_[lit] != 0) return false;
    if (holds_[~lit] == 0) rest.push_back(lit);
  }
  return !rest.empty();
}

ClauseList Assumed::discharge(const ClauseList& clauses) const {
  if (negated_.size() >= kLongestShared) return {};
  ClauseTray tray(kRankExportBudget, kLongestShared);
  std::vector<Lit> weaker;
  for (const Clause clause : clauses) {
    if (!apply(clause, weaker)) continue;
    weaker.insert(weaker.end(), negated_.begin(), negated_.end());
    tray.add(weaker);
  }
  return tray.take();
}

}  // namespace posse
