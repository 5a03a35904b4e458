#pragma once

#include <unordered_map>

#include "cnf/literal.hpp"

namespace posse {

/// For the clauses of a proof, whose variables may have wide gaps. Those from `kept` on are
/// numbered as they are met, so that a high number costs nothing.
class ClauseRenumbering {
 public:
  explicit ClauseRenumbering(Var kept) : kept_(kept), seen_(kept) {}

  /// Makes `result` the clause with the new numbers, without repeated literals. False for a
  /// tautology.
  bool translate(Clause clause, std::vector<Lit>& result) {
    result.clear();
    bool tautology = false;
    for (const Lit given : clause) {
      const Lit lit = given.var() < kept_ ? given : Lit(number_of(given.var()), given.positive());
      if (std::exchange(seen_[lit], 1) != 0) continue;
      tautology |= seen_[~lit] != 0;
      result.push_back(lit);
    }
    for (const Lit lit : result) seen_[lit] = 0;
    return !tautology;
  }

  Lit outer(Lit inner) const {
    return inner.var() < kept_ ? inner : Lit(outer_[inner.var() - kept_], inner.positive());
  }
  /// All new numbers are below this.
  Var variables() const { return static_cast<Var>(kept_ + outer_.size()); }

 private:
  Var number_of(Var var) {
    const auto [entry, is_new] = inner_.try_emplace(var, variables());
    if (is_new) {
      outer_.push_back(var);
      seen_.resize(variables());
    }
    return entry->second;
  }

  Var kept_;
  std::unordered_map<Var, Var> inner_;
  std::vector<Var> outer_;
  LitMap<uint8_t> seen_;
};

}  // namespace posse
