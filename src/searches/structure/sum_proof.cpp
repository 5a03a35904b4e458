#include "searches/structure/sum_proof.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "cnf/encode.hpp"

namespace posse {
namespace {

constexpr Ticks kTicksPerLemma = 80;

/// Breadth first over shared variables, which keeps the partial sums of a chain short.
std::vector<uint32_t> neighbours_together(std::span<const Parity> parities,
                                          std::span<const uint32_t> summands) {
  std::map<Var, std::vector<uint32_t>> places_with;
  for (uint32_t place = 0; place < summands.size(); ++place) {
    for (const Var var : parities[summands[place]].vars) places_with[var].push_back(place);
  }
  std::vector<uint32_t> order;
  std::vector<uint8_t> taken(summands.size());
  const auto take = [&](uint32_t place) {
    if (!std::exchange(taken[place], 1)) order.push_back(summands[place]);
  };
  for (uint32_t start = 0, next = 0; start < summands.size(); ++start) {
    for (take(start); next < order.size(); ++next) {
      for (const Var var : parities[order[next]].vars)
        std::ranges::for_each(std::exchange(places_with[var], {}), take);
    }
  }
  return order;
}

}  // namespace

void SumProof::prove(std::span<const Parity> parities, std::span<const uint32_t> summands) {
  bool odd = false;
  for (const uint32_t index : neighbours_together(parities, summands)) {
    const Parity& parity = parities[index];
    for (const Var var : parity.vars) toggle(var);
    odd = odd != parity.odd;

    const Node root = nodes_[1];
    // The summand itself gives the value of its last variable.
    std::vector<Var> cases(parity.vars.begin(), parity.vars.end() - 1);
    std::erase(cases, root);
    if (root)
      derive(std::array{Lit(*root, odd)}, cases);
    else if (odd)
      derive({}, cases);
    for (const Clause clause : spent_) log_.remove(clause);
    spent_.clear();
  }
  for (const uint32_t index : summands) {
    for (const Var var : parities[index].vars) {
      for (size_t place = leaf(var); place > 0 && nodes_[place]; place /= 2) nodes_[place].reset();
    }
  }
}

void SumProof::toggle(Var var) {
  size_t place = leaf(var);
  Node before = nodes_[place];
  Node after = nodes_[place] = before ? Node() : Node(var);
  for (; place > 1; place /= 2) {
    const Node sibling = nodes_[place ^ 1];
    Node& parent = nodes_[place / 2];
    const Node replaced = std::exchange(parent, after ? after : sibling);
    if (after && sibling) parent = define(*after, *sibling);
    if (replaced && before && sibling)
      add_parity(spent_, std::array{*replaced, *before, *sibling}, false);
    // The two parents differ by `var`. If a child is missing, that is known already.
    if (parent && replaced && before && after && sibling) {
      for (const Clause clause : xor_clauses(*parent, *replaced, var)) {
        derive(clause, std::array{*sibling});
        spent_.add(clause);
      }
    }
    before = replaced;
    after = parent;
  }
}

/// The clauses are RAT on the new variable, whatever else the proof holds.
Var SumProof::define(Var first, Var second) {
  meter_.spend(4 * kTicksPerLemma);
  const Var sum = log_.new_variable(variables_);
  for (const Clause clause : xor_clauses(sum, first, second)) log_.add(clause);
  return sum;
}

const ClauseList& SumProof::xor_clauses(Var sum, Var first, Var second) {
  clauses_.clear();
  add_parity(clauses_, std::array{sum, first, second}, false);
  return clauses_;
}

void SumProof::derive(Clause clause, std::span<const Var> cases) {
  meter_.spend(kTicksPerLemma << cases.size());
  lemma_.assign(clause.begin(), clause.end());
  derive_lemma(cases);
}

void SumProof::derive_lemma(std::span<const Var> cases) {
  if (cases.empty()) return log_.add(lemma_);
  // Once one case is logged, propagation chooses the other.
  const Lit one_case(cases[0], true);
  lemma_.push_back(one_case);
  derive_lemma(cases.subspan(1));
  lemma_.pop_back();
  derive_lemma(cases.subspan(1));
  lemma_.push_back(one_case);
  log_.remove(lemma_);
  lemma_.pop_back();
}

}  // namespace posse
