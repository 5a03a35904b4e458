#include "searches/structure/brute/gates.hpp"

#include <cassert>

#include "cnf/parity.hpp"
#include "searches/structure/brute/clash.hpp"

namespace posse::brute {
namespace {

bool has(Clause clause, Lit lit) { return std::ranges::find(clause, lit) != clause.end(); }

class Translation {
 public:
  Translation(const Formula& formula, Gates& gates, Meter& meter)
      : formula_(formula),
        gates_(gates),
        meter_(meter),
        nodes_(formula.variables(), Gates::kTrue),
        clash_(formula.variables()) {}

  void run(const Ordering& ordering) {
    for (Var i = 0; i < ordering.inputs.size(); ++i) nodes_[ordering.inputs[i]] = Lit(i + 1, true);
    const Grouped<uint32_t> own = own_clauses(formula_, ordering);
    for (const auto [lit, role] : ordering.order) {
      clauses_.clear();
      for (const uint32_t i : own[lit.var()]) clauses_.push_back(formula_[i]);
      for (const Clause clause : clauses_) meter_.spend(60 + 20 * clause.size());
      if (role == Ordering::Role::Input) {
        for (const Clause clause : clauses_) require(clause);
      } else if (role == Ordering::Role::OneSided) {
        define_as_forced(lit);
      } else if (!define_as_parity(lit.var())) {
        define_as_forced(cheaper_literal(lit.var()));
      }
    }
  }

 private:
  Lit node_of(Lit lit) const { return nodes_[lit.var()].negated_if(!lit.positive()); }

  /// Whether all literals of `clause` are false, but for `left_out`.
  Lit falsity(Clause clause, std::optional<Lit> left_out) {
    Lit all = Gates::kTrue;
    for (const Lit lit : clause) {
      if (lit != left_out) all = gates_.add_and(all, ~node_of(lit));
    }
    return all;
  }
  void require(Clause clause) { gates_.constraints.push_back(~falsity(clause, std::nullopt)); }

  /// Clauses of one parity force a variable only if they are all there.
  bool define_as_parity(Var var) {
    const Parity parity = Parity::of(clauses_.front());
    if (!std::ranges::all_of(clauses_, [&](Clause clause) { return Parity::of(clause) == parity; }))
      return false;
    Lit sum = parity.odd ? Gates::kTrue : ~Gates::kTrue;
    for (const Var other : parity.vars) {
      if (other != var) sum = gates_.add_xor(sum, nodes_[other]);
    }
    nodes_[var] = sum;
    return true;
  }

  Lit cheaper_literal(Var var) const {
    std::array<size_t, 2> costs{};
    for (const Clause clause : clauses_)
      costs[has(clause, Lit(var, true)) ? 1 : 0] += clause.size();
    return {var, costs[1] < costs[0]};
  }

  /// `output` is true just if a clause forces that. A clause with its negation then needs a check,
  /// unless it clashes with each of those in a second variable.
  void define_as_forced(Lit output) {
    const auto border = std::partition(clauses_.begin(), clauses_.end(),
                                       [&](Clause clause) { return has(clause, output); });
    const std::span with(clauses_.begin(), border);
    const std::span against(border, clauses_.end());
    Lit none = Gates::kTrue;
    for (const Clause clause : with) none = gates_.add_and(none, ~falsity(clause, output));
    nodes_[output.var()] = none.negated_if(output.positive());
    const std::vector<uint8_t> holds = always_clash(against, with, output.var());
    for (size_t i = 0; i < holds.size(); ++i) {
      if (holds[i] == 0) require(against[i]);
    }
  }

  /// For each of `clauses`: whether it clashes with all `others` in a variable besides `var`. It
  /// says no for all if finding out would take too long.
  std::vector<uint8_t> always_clash(std::span<const Clause> clauses, std::span<const Clause> others,
                                    Var var) {
    constexpr size_t kMostMarkings = 128;
    const bool marks_others = others.size() < clauses.size();
    const auto [few, many] = marks_others ? std::pair(others, clauses) : std::pair(clauses, others);
    std::vector<uint8_t> all(clauses.size(), few.size() <= kMostMarkings ? 1 : 0);
    for (size_t i = 0; i < few.size() && few.size() <= kMostMarkings; ++i) {
      clash_.set(few[i], var);
      for (size_t j = 0; j < many.size(); ++j) {
        meter_.spend(many[j].size());
        if (!clash_.clashes(many[j])) all[marks_others ? j : i] = 0;
      }
    }
    return all;
  }

  const Formula& formula_;
  Gates& gates_;
  Meter& meter_;
  /// By variable: its positive literal among the gates.
  std::vector<Lit> nodes_;
  ClashTest clash_;
  /// Those that belong to the present variable.
  std::vector<Clause> clauses_;
};

}  // namespace

Gates::Gates(const Formula& formula, const Ordering& ordering, Meter& meter)
    : inputs(ordering.inputs.size()), nodes(1) {
  assert(inputs <= kMostInputs);
  for (size_t i = 0; i < inputs; ++i) nodes.push_back({.support = uint64_t{1} << i});
  Translation(formula, *this, meter).run(ordering);
}

Lit Gates::add_and(Lit first, Lit second) {
  if (first == kTrue || second == ~kTrue || first == second) return second;
  if (second == kTrue || first == ~kTrue) return first;
  const Node one = nodes[first.var()];
  const Node other = nodes[second.var()];
  // Three ANDs often make an XOR: neither are both literals true, nor are both false.
  if (!first.positive() && !second.positive() && is_gate(first.var()) && is_gate(second.var()) &&
      !one.is_xor && !other.is_xor && one.first == ~other.first && one.second == ~other.second)
    return add_xor(one.first, one.second);
  nodes.push_back(
      {one.support | other.support, false, std::min(first, second), std::max(first, second)});
  return {to_offset(nodes.size() - 1), true};
}

Lit Gates::add_xor(Lit first, Lit second) {
  if (first.var() == kTrue.var()) return second.negated_if(first == kTrue);
  if (second.var() == kTrue.var()) return first.negated_if(second == kTrue);
  nodes.push_back({nodes[first.var()].support | nodes[second.var()].support, true,
                   Lit(first.var(), true), Lit(second.var(), true)});
  return {to_offset(nodes.size() - 1), first.positive() == second.positive()};
}

void evaluate(const Formula& formula, const Ordering& ordering, Assignment& values) {
  const Grouped<uint32_t> own = own_clauses(formula, ordering);
  const auto is_met = [&](uint32_t i) { return satisfies(values, formula[i]); };
  for (const auto [lit, role] : ordering.order) {
    if (role == Ordering::Role::Input) continue;
    make_true(values, ~lit);
    if (!std::ranges::all_of(own[lit.var()], is_met)) make_true(values, lit);
  }
}

}  // namespace posse::brute
