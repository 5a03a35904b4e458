#include "cnf/parity.hpp"

#include <algorithm>
#include <array>

#include "cnf/encode.hpp"

namespace posse {

Parity Parity::of(Clause literals) {
  std::vector<Lit> sorted(literals.begin(), literals.end());
  std::ranges::sort(sorted);
  Parity parity{{}, true};
  for (const Lit lit : sorted) {
    parity.odd = parity.odd == lit.positive();
    if (!parity.vars.empty() && parity.vars.back() == lit.var())
      parity.vars.pop_back();
    else
      parity.vars.push_back(lit.var());
  }
  return parity;
}

void Parity::add(const Parity& other) {
  std::vector<Var> sum;
  sum.reserve(vars.size() + other.vars.size());
  std::ranges::set_symmetric_difference(vars, other.vars, std::back_inserter(sum));
  vars = std::move(sum);
  odd = odd != other.odd;
}

void encode_parity(Parity parity, Var& variables, ClauseList& clauses) {
  constexpr size_t kPiece = 3;
  std::vector<Var>& vars = parity.vars;
  size_t done = 0;
  for (; vars.size() - done > kLongestUncutParity; done += kPiece) {
    add_parity(clauses, std::array{vars[done], vars[done + 1], vars[done + 2], variables}, false);
    vars.push_back(variables++);
  }
  add_parity(clauses, std::span(vars).subspan(done), parity.odd);
}

}  // namespace posse
