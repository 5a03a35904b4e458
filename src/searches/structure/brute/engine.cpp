// The engine `brute`: reads the formula as a circuit, and tries all values of its inputs. Clause
// learning gains little on arithmetic circuits, whereas this does some 10^11 gates a second, and
// knows how long it will take.
#include <cassert>

#include "cnf/reduction.hpp"
#include "dpll/propagator.hpp"
#include "searches/structure/brute/cases.hpp"
#include "searches/structure/brute/enumeration.hpp"
#include "searches/structure/brute/peeling.hpp"
#include "searches/structure/kinds.hpp"

namespace posse {
namespace brute {
namespace {

/// The literals that unit propagation makes true, or nothing if it ends in a conflict.
std::optional<std::vector<Lit>> root_units(const Formula& formula, Meter& meter) {
  if (formula.has_empty_clause()) return std::nullopt;
  if (formula.shortest() > 1) return std::vector<Lit>();
  Propagator propagator(formula);
  meter.spend(propagator.take_ticks());
  if (propagator.refuted()) return std::nullopt;
  return propagator.trail();
}

/// The ticks for a turn of the innermost loop. Constraints may cut off a large part at once and the
/// rest slowly, so only the last half of the work or more counts.
class RecentCost {
 public:
  explicit RecentCost(Ticks now) : start_(now), older_{now, 0}, newer_(older_) {}

  double of_a_turn(Ticks now, uint64_t turns) {
    if (now - start_ >= 2 * (newer_.ticks - start_)) older_ = std::exchange(newer_, {now, turns});
    return static_cast<double>(now - older_.ticks) /
           static_cast<double>(std::max<uint64_t>(turns - older_.turns, 1));
  }

 private:
  struct Mark {
    Ticks ticks;
    uint64_t turns;
  };

  Ticks start_;
  Mark older_;
  Mark newer_;
};

class BruteForce final : public Engine {
 public:
  explicit BruteForce(Context& context) : context_(context), meter_(context.meter) {}

  Outcome search() override {
    // A proof would have to list every case.
    if (context_.proof != nullptr) return Outcome::Exhausted;
    const std::optional<std::vector<Lit>> units = root_units(context_.formula, meter_);
    if (!units) return Outcome::Refuted;
    const Reduction reduction(context_.formula, *units);
    const Formula& formula = reduction.formula();
    meter_.spend(10 * context_.formula.literals().size());
    // All engines must come to the same loops, or they could not divide them.
    Random ties(1);
    const std::optional<Ordering> ordering = find_ordering(
        formula, likely_gates(reduction), context_.options.count("inputs"), ties, meter_);
    if (!ordering) return Outcome::Exhausted;
    std::vector<Var> names;
    for (const Var input : ordering->inputs)
      names.push_back(reduction.outer(Lit(input, true)).var());
    const std::optional<uint64_t> inputs = enumerate(Gates(formula, *ordering, meter_), names);
    if (!inputs) return Outcome::Refuted;
    Assignment values(formula.variables());
    for (size_t i = 0; i < ordering->inputs.size(); ++i)
      values[ordering->inputs[i]] = *inputs >> i & 1;
    evaluate(formula, *ordering, values);
    assert(count_falsified(formula, values) == 0);
    context_.model = reduction.expand(values);
    return Outcome::Model;
  }

 private:
  /// Propagation blurs the outputs, so they are looked for in the formula as given.
  std::vector<uint8_t> likely_gates(const Reduction& reduction) {
    const std::vector<uint8_t> peeled = peel_gates(context_.formula, meter_);
    std::vector<uint8_t> inner(reduction.formula().variables());
    for (Var var = 0; var < inner.size(); ++var)
      inner[var] = peeled[reduction.outer(Lit(var, true)).var()];
    return inner;
  }

  /// `names` are the formula's variables for the inputs.
  std::optional<uint64_t> enumerate(Gates gates, std::span<const Var> names) {
    constexpr Ticks kTicksBetweenLooks = 200'000;
    // Its share then grows exponentially, and is large after a fifth of the time that it needs.
    constexpr double kRatingHalfWay = 1600;
    Enumeration enumeration(std::move(gates), meter_);
    const std::span<const uint32_t> loops = enumeration.loops();
    std::vector<Var> outermost(std::min(loops.size(), Cases::kMostVariables));
    for (size_t i = 0; i < outermost.size(); ++i)
      outermost[outermost.size() - 1 - i] = names[loops[i]];
    const size_t inner = loops.size() - outermost.size();
    Cases cases(std::move(outermost), context_.cases);
    RecentCost cost(meter_.spent());
    uint64_t turns = 0;
    // It enters each case at its start, so one that it has left is refuted.
    for (uint64_t current = cases.size();;) {
      cases.listen();
      if (cases.open() == 0) return std::nullopt;
      if (!cases.is_open(current)) {
        current = cases.any_open(context_.random);
        enumeration.jump_to(current << inner);
        meter_.spend(current);
      }
      const uint64_t before = enumeration.position();
      const uint64_t left = (cases.open() << inner) - (before - (current << inner));
      if (turns > 0) {
        context_.rating.value = kRatingHalfWay * static_cast<double>(meter_.spent()) /
                                (cost.of_a_turn(meter_.spent(), turns) * static_cast<double>(left));
      }
      ++context_.counters.iterations;
      if (const auto inputs = enumeration.advance(kTicksBetweenLooks)) return inputs;
      turns += enumeration.position() - before;
      for (; current < enumeration.position() >> inner; ++current) cases.refute(current);
    }
  }

  Context& context_;
  Meter& meter_;
};

}  // namespace
}  // namespace brute

EngineKind brute_kind() {
  return {"brute",
          "reads the formula as a circuit, and tries all values of its inputs",
          Family::Structure,
          {count_option("inputs", brute::Gates::kMostInputs, 0, brute::Gates::kMostInputs,
                        "it gives up on a circuit with more inputs")},
          make_engine<brute::BruteForce>,
          {.divides_cases = true,
           .prefers_original = true,
           .footprint = takes<Footprint{.per_literal = 12, .per_clause = 12, .per_variable = 80}>,
           .proof_limits = {{"brute force"}}}};
}

}  // namespace posse
