// The engine `brute`: reads the formula as a circuit, and tries all values of its inputs. Clause
// learning gains little on arithmetic circuits, whereas this does some 10^11 gates a second, and
// knows how long it will take.
#include <cassert>

#include "cnf/reduction.hpp"
#include "dpll/propagator.hpp"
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

/// The time that the rest will take. Constraints may cut off a large part at once and the rest
/// slowly, so only the last half of the work or more counts.
class Forecast {
 public:
  Forecast(Ticks now, uint64_t left) : start_(now), older_{now, left}, newer_(older_) {}

  double ticks_left(Ticks now, uint64_t left) {
    if (now - start_ >= 2 * (newer_.ticks - start_)) older_ = std::exchange(newer_, {now, left});
    return static_cast<double>(now - older_.ticks) * static_cast<double>(left) /
           static_cast<double>(std::max<uint64_t>(older_.left - left, 1));
  }

 private:
  struct Mark {
    Ticks ticks;
    uint64_t left;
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
    const std::optional<Ordering> ordering =
        find_ordering(formula, likely_gates(reduction), context_.options.count("inputs"),
                      context_.random, meter_);
    if (!ordering) return Outcome::Exhausted;
    const std::optional<uint64_t> inputs = enumerate(Gates(formula, *ordering, meter_));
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

  std::optional<uint64_t> enumerate(Gates gates) {
    constexpr Ticks kTicksBetweenRatings = 200'000;
    // Its share then grows exponentially, and is large after a fifth of the time that it needs.
    constexpr double kRatingHalfWay = 1600;
    Enumeration enumeration(std::move(gates), context_.random.next(), meter_);
    Forecast forecast(meter_.spent(), enumeration.left());
    for (;;) {
      const std::optional<uint64_t> inputs = enumeration.advance(kTicksBetweenRatings);
      ++context_.counters.iterations;
      if (inputs || enumeration.left() == 0) return inputs;
      context_.rating.value = kRatingHalfWay * static_cast<double>(meter_.spent()) /
                              forecast.ticks_left(meter_.spent(), enumeration.left());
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
          {.prefers_original = true,
           .footprint = takes<Footprint{.per_literal = 12, .per_clause = 12, .per_variable = 80}>,
           .proof_limits = {{"brute force"}}}};
}

}  // namespace posse
