// Survey propagation, for large random formulas near the threshold. A try fixes variables by their
// surveys until these turn trivial, and hands the rest to probSAT. A failed try proves nothing, and
// the next one backtracks more.
#include <algorithm>
#include <cassert>

#include "engine/short_imports.hpp"
#include "flip/probsat_rule.hpp"
#include "searches/local/kinds.hpp"
#include "searches/local/survey_decimation.hpp"
#include "searches/local/survey_walk.hpp"

namespace posse {
namespace {

/// A step then releases all but a hundredth of what it fixes.
constexpr double kMostBacktracking = 0.99;

/// The rating where the surveys are of no use.
constexpr double kLeastRating = 1 / kTopRating;

/// A walk has stalled when most of its work lies after its last improvement, beyond a grace of so
/// many ticks per literal of the formula. The last walk of a try gets the long one.
constexpr double kShortGraceTicksPerLiteral = 100;
constexpr double kLongGraceTicksPerLiteral = 1500;

/// Each failed try multiplies the tolerance by this, down to a least value that still settles soon.
constexpr double kToleranceDecay = 0.6;
constexpr double kLeastTolerance = 1e-3;

/// probSAT's `cb` for mending an assignment that is nearly a model. At the published value, which
/// is about two thirds of this, a walk on the whole formula drifts away from it.
double cold_cb(const Formula& formula) {
  constexpr double kPerLiteral = 1.1;
  return kPerLiteral * std::clamp(std::round(mean_length(formula)), 3.0, 7.0);
}

/// The graph and its surveys take 8 bytes for a literal. The walk comes after them, and needs a
/// copy of the formula beside its own state. Unused variables cost one more.
constexpr Footprint kSurveyFootprint{.per_literal = 14, .per_clause = 22, .per_variable = 64};

class SurveyEngine final : public Engine {
 public:
  explicit SurveyEngine(Context& context)
      : context_(context),
        imports_(context),
        reduction_(context.formula, {}),
        pace_{.step = context.options.real("step"),
              .backtrack = context.options.real("backtrack"),
              .tolerance = context.options.real("tolerance")} {}

  Outcome search() override {
    const uint64_t max_tries = context_.options.count("max-tries");
    while (max_tries == 0 || context_.counters.tries < max_tries) {
      if (imports_.refresh() && !take_units()) return Outcome::Refuted;
      ++context_.counters.tries;
      Guess guess = decimate();
      if (guess.fixed.empty() && !context_.options.flag("fallback")) break;
      if (complete(std::move(guess))) return Outcome::Model;
      slow_down();
    }
    return Outcome::Exhausted;
  }

  std::optional<Assignment> take_best() override {
    keep_best();
    return record_.take();
  }

 private:
  /// What decimation leaves.
  struct Guess {
    /// Empty if the surveys were of no use from the start.
    std::vector<Lit> fixed;
    Assignment values;
  };

  /// False if the imported units, which are consequences, falsify a clause. Longer imports stay
  /// out: they close short loops in the graph, and surveys count on there being few.
  bool take_units() {
    reduction_ = Reduction(context_.formula, imports_.units());
    return !reduction_.formula().has_empty_clause();
  }

  Guess decimate() {
    const SurveyGraph graph(reduction_.formula(), context_.meter);
    Decimation decimation(graph, pace_, context_.random, context_.meter);
    if (decimation.state() != Decimation::State::Advancing) {
      context_.rating.value = kLeastRating;
      return {{}, random_assignment(graph.variables(), context_.random)};
    }
    context_.rating.value = std::max(kTopRating / (patience_ * patience_), kLeastRating);
    while (decimation.state() == Decimation::State::Advancing) {
      decimation.step();
      ++context_.counters.iterations;
    }
    return {decimation.fixed(), decimation.likeliest()};
  }

  /// Whether the guess has led to a model. A few wrong values are enough to leave the rest of the
  /// formula without one, so a second walk may change the fixed variables too.
  bool complete(Guess guess) {
    if (guess.fixed.empty()) return walk(guess, 0, kLongGraceTicksPerLiteral);
    return walk(guess, 0, kShortGraceTicksPerLiteral) ||
           walk(guess, cold_cb(reduction_.formula()), kLongGraceTicksPerLiteral);
  }

  /// Whether it has found a model. It leaves in `guess` its best assignment, with nothing fixed.
  bool walk(Guess& guess, double cb, double grace_per_literal) {
    const Formula& formula = reduction_.formula();
    walk_ = std::make_unique<ResidualWalk>(formula, std::exchange(guess.fixed, {}), guess.values,
                                           cb, context_.random, context_.meter);
    const double grace =
        patience_ * grace_per_literal * static_cast<double>(formula.literals().size());
    const uint64_t max_flips = context_.options.count("max-flips");
    uint64_t left = max_flips > 0 ? max_flips : UINT64_MAX;
    for (double spent = 0, improved_at = 0; walk_->falsified() > 0 && left > 0;) {
      if (max_flips == 0 && spent > 2 * improved_at + grace) break;
      const uint32_t before = walk_->falsified();
      const Stretch done = walk_->walk(left);
      left -= done.flips;
      context_.counters.flips += done.flips;
      spent += static_cast<double>(done.ticks);
      if (walk_->falsified() < before) improved_at = spent;
      context_.meter.spend(done.ticks);
    }
    guess.values = walk_->best();
    const bool solved = walk_->falsified() == 0;
    if (solved) context_.model = reduction_.expand(guess.values);
    assert(!solved || count_falsified(context_.formula, context_.model) == 0);
    keep_best();
    walk_.reset();
    return solved;
  }

  /// The next try takes about twice as long, so the failed ones together cost no more than it does.
  void slow_down() {
    pace_.backtrack = std::min((1 + pace_.backtrack) / 2, kMostBacktracking);
    pace_.tolerance = std::max(kToleranceDecay * pace_.tolerance, kLeastTolerance);
    patience_ *= 2;
  }

  void keep_best() {
    if (walk_ == nullptr || !record_.beaten_by(walk_->falsified())) return;
    record_.set(reduction_.expand(walk_->best()), walk_->falsified());
  }

  Context& context_;
  ShortImports imports_;
  Reduction reduction_;
  DecimationPace pace_;
  /// Doubles with each failed try.
  double patience_ = 1;
  std::unique_ptr<ResidualWalk> walk_;  // null between walks
  Record record_;
};

}  // namespace

EngineKind survey_kind() {
  return {
      "survey",
      "survey propagation with decimation and backtracking, then probSAT: for large random "
      "formulas",
      Family::Local,
      {real_option("step", 0.004, 1e-6, 0.5, "the share of the free variables that a step fixes"),
       real_option("backtrack", 0.5, 0, kMostBacktracking,
                   "variables released for each one fixed, in the first try; later tries raise it"),
       real_option("tolerance", 0.03, kLeastTolerance, 10,
                   "the change in a sweep, per variable, at which the surveys have settled"),
       count_option("max-flips", 0, 0, kMaxCount,
                    "flips in each walk of a try; 0: until it stalls"),
       count_option("max-tries", 0, 0, kMaxCount, "tries before giving up; 0: no limit"),
       flag_option("fallback", true,
                   "where surveys are of no use, walk on the whole formula instead of giving up")},
      make_engine<SurveyEngine>,
      {.prefers_original = true, .footprint = takes<kSurveyFootprint>}};
}

}  // namespace posse
