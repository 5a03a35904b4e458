// A local search among the assignments that are as symmetric as the formula.
//
// Hard combinatorial objects are often found among the symmetric ones, such as palindromes among
// van der Waerden partitions. The formula is folded: literals of one orbit become one literal. A
// model of the folded formula unfolds to a model of the whole, and the space to search has the
// square root of the size, or less.
//
// Folding removes models, so the walker has a closed context, and a folded formula without a model
// proves nothing. Imports only remove more.
#include <algorithm>
#include <cassert>
#include <numeric>

#include "dpll/propagator.hpp"
#include "searches/structure/kinds.hpp"
#include "searches/structure/orbits.hpp"

namespace posse {
namespace {

/// A fold that leaves more of the variables makes the search hardly any shorter.
constexpr double kMostKeptByFold = 0.75;

/// With each literal replaced by its leader. The variables keep their numbers, so that imports mean
/// the same. Clauses that have become equal are listed once, which makes each flip cheaper.
Formula folded(const Formula& formula, std::span<const Lit> leaders, Meter& meter) {
  ClauseCleaner cleaner(formula.variables());
  ClauseList all;
  std::vector<Lit> literals;
  for (const Clause clause : formula) {
    literals.clear();
    for (const Lit lit : clause) literals.push_back(leaders[lit.var()].negated_if(!lit.positive()));
    std::ranges::sort(literals);
    if (cleaner.clean(literals)) all.add(literals);
    meter.spend(15 * clause.size());
  }
  std::vector<uint32_t> order(all.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](uint32_t first, uint32_t second) {
    return std::ranges::lexicographical_compare(all[first], all[second]);
  });
  meter.spend(150 * order.size());
  ClauseList distinct;
  for (size_t i = 0; i < order.size(); ++i) {
    if (i == 0 || !std::ranges::equal(all[order[i]], all[order[i - 1]]))
      distinct.add(all[order[i]]);
  }
  return {formula.variables(), std::move(distinct)};
}

class Fold final : public Engine {
 public:
  Fold(Context& context, const EngineFactory& make_walker)
      : context_(context.closed(fold(context))) {
    if (!leaders_.empty() || context.options.flag("fallback")) walker_ = make_walker(context_);
  }

  Outcome search() override {
    if (!walker_ || walker_->search() != Outcome::Model) return Outcome::Exhausted;
    unfold(context_.model);
    return Outcome::Model;
  }

  std::optional<Assignment> take_best() override {
    std::optional<Assignment> best = walker_ ? walker_->take_best() : std::nullopt;
    if (best) unfold(*best);
    return best;
  }

 private:
  /// The formula as it is, if it has too little symmetry or plainly no symmetric model.
  Formula fold(Context& outer) {
    std::vector<Lit> leaders = orbit_leaders(outer.formula, kMostKeptByFold, outer.meter);
    if (leaders.empty()) return outer.formula;
    Formula formula = folded(outer.formula, leaders, outer.meter);
    Propagator propagator(formula);
    outer.meter.spend(propagator.take_ticks());
    if (propagator.refuted()) return outer.formula;
    leaders_ = std::move(leaders);
    // They would be counted by the clauses of the folded formula.
    outer.recording.counting = false;
    return formula;
  }

  void unfold(Assignment& values) const {
    for (Var var = 0; var < leaders_.size(); ++var) {
      assert(leaders_[leaders_[var].var()] == Lit(leaders_[var].var(), true));
      values[var] = holds(values, leaders_[var]) ? 1 : 0;
    }
  }

  std::vector<Lit> leaders_;  // by variable, set while `context_` is made; empty if nothing folds
  Context context_;
  std::unique_ptr<Engine> walker_;
};

}  // namespace

EngineKind fold_kind(const EngineKind& walker) {
  const OptionTable own = {flag_option(
      "fallback", true, "search all assignments if the formula does not fold; false: give up")};
  return {
      "fold",
      "local search among the assignments that have the formula's symmetry",
      Family::Local,
      own + walker.options,
      [make = walker.make](Context& context) -> std::unique_ptr<Engine> {
        return std::make_unique<Fold>(context, make);
      },
      {.prefers_original = true,
       .diversify = walker.abilities.diversify,
       .footprint = takes<Footprint{.per_literal = 20, .per_clause = 40, .per_variable = 128}>}};
}

}  // namespace posse
