// Refutation by counting. Pigeonhole-like formulas have no solution even in fractions, so by
// Farkas' lemma some weighted sum of their cardinality constraints is plainly false.
//
// The weights are found numerically: at the point that violates the constraints least, they are
// the violations. Only a sum that has been checked in exact integers refutes the formula.
// Under a proof the weights are first rounded to small ones, and counting_proof.hpp logs their sum.
#include <algorithm>
#include <cassert>

#include "searches/structure/allowance.hpp"
#include "searches/structure/cardinality.hpp"
#include "searches/structure/counting_proof.hpp"
#include "searches/structure/kinds.hpp"
#include "searches/structure/small_weights.hpp"

namespace posse {
namespace {

/// A proof takes each constraint as often as its weight says.
constexpr uint32_t kLargestProvedWeight = 64;
/// Enough for 110 holes, and about a gigabyte of proof.
constexpr uint64_t kMostCountingLemmas = 50'000'000;

/// Minimises the squared violations over [0, 1]^n by projected gradient steps with Nesterov's
/// momentum, which restarts whenever it points uphill.
class Relaxation {
 public:
  Relaxation(const Cardinalities& constraints, Var variables)
      : constraints_(constraints),
        point_(variables, 0.5),
        ahead_(point_),
        degree_(variables),
        pull_(variables),
        violations_(constraints.least.size()) {
    for (const Lit lit : constraints.literals.literals) ++degree_[lit.var()];
  }

  /// Returns the largest violation.
  double step() {
    std::ranges::fill(pull_, 0);
    double largest = 0;
    for (uint32_t i = 0; i < violations_.size(); ++i) {
      const Clause literals = constraints_.literals[i];
      double lack = constraints_.least[i];
      for (const Lit lit : literals)
        lack -= lit.positive() ? ahead_[lit.var()] : 1 - ahead_[lit.var()];
      const double violation = violations_[i] =
          std::max(0.0, lack) / static_cast<double>(literals.size());
      if (violation == 0) continue;
      largest = std::max(largest, violation);
      for (const Lit lit : literals) pull_[lit.var()] += lit.positive() ? violation : -violation;
    }
    double downhill = 0;
    const double momentum = streak_ / (streak_ + 3);
    for (Var var = 0; var < point_.size(); ++var) {
      const double next =
          std::clamp(ahead_[var] + pull_[var] / std::max(1.0, degree_[var]), 0.0, 1.0);
      downhill += degree_[var] * (next - ahead_[var]) * (next - point_[var]);
      ahead_[var] = next + momentum * (next - point_[var]);
      point_[var] = next;
    }
    streak_ = downhill < 0 ? 0 : streak_ + 1;
    return largest;
  }

  std::vector<uint32_t> weights(double largest) const {
    std::vector<uint32_t> weights(violations_.size());
    std::ranges::transform(violations_, weights.begin(), [&](double violation) {
      return static_cast<uint32_t>(violation / largest * 0x1p23);
    });
    return weights;
  }

 private:
  const Cardinalities& constraints_;
  std::vector<double> point_;
  std::vector<double> ahead_;
  std::vector<double> degree_;
  std::vector<double> pull_;
  std::vector<double> violations_;
  double streak_ = 0;
};

/// The input's own constraints take the place of the counters that encode them.
Cardinalities cardinalities_of(Context& context, Ticks deadline) {
  const Constraints* given = context.constraints;
  if (given == nullptr || given->cardinalities.least.empty())
    return recover_cardinalities(context.formula, context.meter, deadline);
  ClauseList rest;
  for (const Clause clause : context.formula) {
    if (std::ranges::none_of(clause, [&](Lit lit) { return given->is_counter(lit.var()); }))
      rest.add(clause);
    context.meter.spend(4 + clause.size());
  }
  Cardinalities all = recover_cardinalities(Formula(context.formula.variables(), std::move(rest)),
                                            context.meter, deadline);
  const auto& [literals, least] = given->cardinalities;
  for (uint32_t i = 0; i < least.size(); ++i) {
    // The others are clauses of the formula as they stand.
    if (least[i] < 2 || least[i] >= literals[i].size()) continue;
    all.literals.add(literals[i]);
    all.least.push_back(least[i]);
  }
  return all;
}

class CountingTry {
 public:
  CountingTry(Context& context, Allowance& allowance) : context_(context), allowance_(allowance) {}

  Outcome run() {
    constexpr double kFeasible = 1e-7;
    constexpr uint64_t kStepsPerCheck = 16;
    Meter& meter = context_.meter;
    const Var variables = context_.formula.variables();
    if (allowance_.ticks() == 0) return Outcome::Exhausted;
    Ticks began = meter.spent();
    const Cardinalities constraints = cardinalities_of(context_, began + allowance_.ticks());
    allowance_.covers(meter.spent() - began);
    if (context_.rating.until_age == 0) context_.rating.until_age = patience();
    if (std::ranges::all_of(constraints.least, [](uint32_t least) { return least == 1; }))
      return Outcome::Exhausted;

    Relaxation relaxation(constraints, variables);
    // The fractions get more exact with each check, so large weights are allowed only by and by.
    uint32_t allowed_weight = 0;
    std::vector<uint32_t> refuting;
    for (began = meter.spent(); allowance_.covers(meter.spent() - began);) {
      const double largest = relaxation.step();
      meter.spend(4 * constraints.literals.literals.size() +
                  8 * (constraints.least.size() + variables));
      if (largest < kFeasible) break;
      if (++context_.counters.iterations % kStepsPerCheck != 0) continue;
      std::vector<uint32_t> weights = relaxation.weights(largest);
      if (!sum_is_unsatisfiable(constraints, weights, variables)) continue;
      if (context_.proof == nullptr) return Outcome::Refuted;
      if (context_.rating.value < kTopRating) context_.rating = {kTopRating, patience()};
      allowed_weight = std::min(allowed_weight + 1, kLargestProvedWeight);
      if (const auto small = small_weights(constraints, weights, variables, allowed_weight, meter))
        return prove(constraints, *small);
      refuting = std::move(weights);
    }
    if (refuting.empty()) return Outcome::Exhausted;
    const auto small = small_weights(constraints, refuting, variables, kLargestProvedWeight, meter);
    return small ? prove(constraints, *small) : Outcome::Exhausted;
  }

 private:
  /// The age from which its rating fades.
  double patience() const { return 2 * context_.age + 0.05; }

  Outcome prove(const Cardinalities& constraints, std::span<const uint32_t> weights) {
    const Var variables = context_.formula.variables();
    assert(sum_is_unsatisfiable(constraints, weights, variables));
    context_.rating = {kTopRating};
    return prove_sum(constraints, weights, variables, kMostCountingLemmas, *context_.proof,
                     context_.meter)
               ? Outcome::Refuted
               : Outcome::Exhausted;
  }

  Context& context_;
  Allowance& allowance_;
};

}  // namespace

EngineKind counting_kind() {
  return {"counting",
          "cardinality recovery, and refutation by a weighted count",
          Family::Structure,
          {real_option("budget", 1, 0, 1e6, "seconds of work for each of recovery and counting"),
           persist_option()},
          make_engine<Analysis<CountingTry>>,
          {.prefers_original = true,
           .footprint = takes<Footprint{.per_literal = 12, .per_variable = 72}>,
           .proof_limits = {{"counting's longest sums"}},
           .extension_limits = {{"counting", "budget", 0.0}}}};
}

}  // namespace posse
