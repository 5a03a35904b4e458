// The long XORs of an input as it states them, in place of the clauses that encode them.
#pragma once

#include <algorithm>

#include "cnf/constraints.hpp"
#include "cnf/parity.hpp"

namespace posse {

class GivenParities {
 public:
  /// `constraints` may be null. A short XOR has no link, and stays among the clauses.
  GivenParities(const Formula& formula, const Constraints* constraints) : rest_(formula) {
    if (constraints == nullptr || constraints->first_link == constraints->first_counter) return;
    ClauseList rest;
    for (const Clause clause : formula) {
      const bool has_link =
          std::ranges::any_of(clause, [&](Lit lit) { return constraints->is_link(lit.var()); });
      (has_link ? pieces_ : rest).add(clause);
    }
    rest_ = Formula(formula.variables(), std::move(rest));
    for (const Clause literals : constraints->parities) {
      Parity parity = Parity::of(literals);
      if (parity.vars.size() > kLongestUncutParity) parities_.push_back(std::move(parity));
    }
  }

  /// The formula without the clauses that have links.
  const Formula& rest() const { return rest_; }

  /// The XORs, with the values of `units` put in.
  std::vector<Parity> under(std::span<const Lit> units) const {
    if (parities_.empty()) return {};
    LitMap<uint8_t> is_unit(rest_.variables());
    for (const Lit unit : units) is_unit[unit] = 1;
    std::vector<Parity> open = parities_;
    for (Parity& parity : open) {
      for (const Var var : parity.vars) parity.odd = parity.odd != (is_unit[Lit(var, true)] != 0);
      std::erase_if(parity.vars,
                    [&](Var var) { return is_unit[Lit(var, true)] || is_unit[Lit(var, false)]; });
    }
    std::erase(open, Parity());
    return open;
  }

  /// Sets the links in a model of the rest and the XORs.
  void complete(Assignment& values) const {
    for (const Clause clause : pieces_) {
      if (!satisfies(values, clause)) make_true(values, std::ranges::max(clause));
    }
  }

 private:
  Formula rest_;
  ClauseList pieces_;
  std::vector<Parity> parities_;
};

}  // namespace posse
