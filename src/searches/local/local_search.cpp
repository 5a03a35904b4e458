#include "searches/local/local_search.hpp"

#include <array>
#include <cassert>

#include "base/sizes.hpp"
#include "cnf/reduction.hpp"
#include "dpll/equivalences.hpp"
#include "dpll/propagator.hpp"
#include "engine/short_imports.hpp"
#include "searches/local/best_tracker.hpp"
#include "searches/local/seeding.hpp"
#include "searches/local/starts.hpp"

namespace posse {
namespace {

/// `formula` without the variables that the `imports` fix, by unit propagation, or make equivalent
/// to others, by cycles of binary clauses. Nothing if propagation refutes it. A local search has no
/// other use for imports: adding them to its formula slows each flip and makes the landscape
/// steeper.
std::optional<Reduction> reduce_by_imports(const Formula& formula, const ShortImports& imports,
                                           Meter& meter) {
  std::vector<Lit> units;
  ClauseList residual;
  {
    // Its tables are freed before those of the result are built.
    Propagator propagator(imports.added_to(formula));
    if (propagator.refuted()) return std::nullopt;
    propagator.residual(residual);
    units.assign(propagator.trail().begin(), propagator.trail().end());
    meter.spend(propagator.take_ticks());
  }
  const Var variables = formula.variables();
  // A cycle through both signs of a variable refutes the formula, but the proof would lack a step.
  const auto classes =
      equivalence_classes(variables, implications_of(variables, std::exchange(residual, {})));
  meter.spend(20 * formula.literals().size());
  return Reduction(formula, units, classes.value_or(std::vector<Lit>()));
}

/// The walkers count their ticks as if the caches held the formula. With three million literals
/// they take 1.3 to 2.1 times as long.
double slowdown_on(const Formula& formula) {
  constexpr double kCachedLiterals = 100'000;
  constexpr double kPerSquaredDoubling = 0.03;
  const auto literals = static_cast<double>(formula.literals().size());
  return 1 + kPerSquaredDoubling * squared_doublings(literals, kCachedLiterals);
}

class LocalSearch final : public Engine {
 public:
  LocalSearch(Context& context, WalkerFactory factory)
      : context_(context),
        factory_(factory),
        start_(start_named(context.options.choice("start"))),
        imports_(context),
        reduction_(context.formula, {}) {}

  Outcome search() override {
    if (!context_.question->assumptions.empty()) {
      std::optional<Reduction> reduced =
          reduce_by_imports(context_.formula, imports_, context_.meter);
      if (!reduced) return Outcome::Refuted;
      reduction_ = std::move(*reduced);
    }
    build_walker();
    if (context_.recording.counting)
      context_.recording.falsifications.resize(context_.formula.size());
    const uint64_t max_tries = context_.options.count("max-tries");
    while (max_tries == 0 || context_.counters.tries < max_tries) {
      begin(next_start());
      ++context_.counters.tries;
      if (const Outcome outcome = run_try(); outcome != Outcome::NotYet) return outcome;
      assert(count_falsified(reduction_.formula(), tracker_.best()) == tracker_.falsified());
      walker_->end_try();
      seeding_.record(std::exchange(seeded_, false), tracker_.falsified());
      keep_best();
      before_last_ = std::exchange(last_, reduction_.expand(tracker_.best()));
    }
    return Outcome::Exhausted;
  }

  std::optional<Assignment> take_best() override {
    keep_best();
    return record_.take();
  }

 private:
  uint64_t max_flips() const {
    if (const uint64_t flips = context_.options.count("max-flips")) return flips;
    const uint64_t each = context_.options.count("flips-per-variable");
    return each == 0 ? UINT64_MAX : each * reduction_.formula().variables();
  }

  Outcome run_try() {
    Recording& recording = context_.recording;
    if (recording.tracing)
      recording.add(
          {0, context_.counters.flips, context_.counters.tries, walker_->falsified().size()});
    for (uint64_t left = max_flips(); left > 0 && !walker_->falsified().empty();) {
      const Stretch done = recording.counting
                               ? walk_counting(*walker_, log_[0], recording.falsifications)
                               : walker_->walk(std::span(log_).first(std::min(left, log_.size())));
      for (size_t i = 0; recording.tracing && i < done.flips; ++i) {
        recording.add(
            {0, context_.counters.flips + i + 1, context_.counters.tries, log_[i].falsified});
      }
      tracker_.record(std::span(log_).first(done.flips), walker_->values());
      assert(done.flips <= left && tracker_.falsified() <= walker_->falsified().size());
      left -= done.flips;
      context_.counters.flips += done.flips;
      judge_progress();
      context_.meter.spend(static_cast<Ticks>(slowdown_ * static_cast<double>(done.ticks)));
      // Imports would renumber the clauses that are being counted.
      if (!recording.counting && imports_.refresh() && !take_imports()) return Outcome::Refuted;
    }
    if (!walker_->falsified().empty()) return Outcome::NotYet;
    context_.model = reduction_.expand(walker_->values());
    assert(count_falsified(context_.formula, context_.model) == 0);
    return Outcome::Model;
  }

  /// The rating fades once most of the work lies after the last improvement.
  void judge_progress() {
    constexpr double kGrace = 3e7;
    const auto spent = static_cast<double>(context_.meter.spent());
    if (tracker_.falsified() < fewest_) improved_at_ = spent;
    fewest_ = std::min(fewest_, tracker_.falsified());
    context_.rating.value = (2 * improved_at_ + kGrace) / (spent + 1);
  }

  /// Goes on from the same assignment. False if propagating the imports refutes the formula.
  bool take_imports() {
    std::optional<Reduction> reduced =
        reduce_by_imports(context_.formula, imports_, context_.meter);
    if (!reduced) return false;
    // A new walker would lose what this one has tuned, such as clause weights.
    if (reduced->formula().variables() >= reduction_.formula().variables()) return true;
    keep_best();
    const Assignment current = reduction_.expand(walker_->values());
    reduction_ = std::move(*reduced);
    tracker_ = {};
    build_walker();
    begin(reduction_.project(current));
    return true;
  }

  void build_walker() {
    walker_.reset();
    walker_ = factory_(reduction_.formula(), context_.options, context_.random.next());
    context_.meter.spend(20 * reduction_.formula().literals().size());
  }

  void begin(const Assignment& values) {
    assert(values.size() == reduction_.formula().variables());
    walker_->start(values);
    tracker_.start(values, walker_->falsified().size());
    context_.meter.spend(200 + 5 * reduction_.formula().literals().size());
  }

  Assignment next_start() {
    Random& random = context_.random;
    if (context_.options.flag("averaging") && tries_to_reset_-- > 0) {
      const bool wanted = (before_last_.empty() || random.coin()) && seeding_.allows(random);
      const Assignment* elite = wanted ? context_.elites.pick(random) : nullptr;
      seeded_ = elite != nullptr;
      if (seeded_) ++context_.counters.seeded_restarts;
      const Assignment& partner = elite != nullptr ? *elite : before_last_;
      if (!partner.empty()) return reduction_.project(average(last_, partner, random));
    } else {
      tries_to_reset_ = 9 + static_cast<int>(random.below(41));
      last_.clear();
    }
    Assignment values =
        start_(reduction_.formula(), context_.options.count("first-try") + context_.counters.tries,
               random);
    const Question& question = *context_.question;
    if (context_.counters.tries > earlier_tries_ ||
        (question.phases.empty() && question.last_model.empty()))
      return values;
    values = reduction_.expand(values);
    question.steer(values);
    return reduction_.project(values);
  }

  void keep_best() {
    if (!record_.beaten_by(tracker_.falsified())) return;
    record_.set(reduction_.expand(tracker_.best()), tracker_.falsified());
  }

  Context& context_;
  /// Those before it was begun anew.
  uint64_t earlier_tries_ = context_.counters.tries;
  double slowdown_ = slowdown_on(context_.formula);
  WalkerFactory factory_;
  Start start_;
  ShortImports imports_;
  Reduction reduction_;
  std::unique_ptr<Walker> walker_;
  std::array<Step, 1024> log_{};
  BestTracker tracker_;
  Record record_;
  Assignment last_;  // the best of the last try, and of the one before
  Assignment before_last_;
  Seeding seeding_;
  bool seeded_ = false;  // whether this try began from an elite
  int tries_to_reset_ = 0;
  uint32_t fewest_ = UINT32_MAX;
  double improved_at_ = 0;
};

/// A search that takes its starts from a sequence may use no seed, so each copy has its own part.
void spread_sequential_starts(Options& options, const PlaceInList& place) {
  const std::string& start = options.choice("start");
  if (place.is_copy && (start == "variable" || start == "numerical"))
    options.set("first-try", static_cast<int64_t>(scramble(place.index) >> 12));
}

}  // namespace

EngineKind local_search_kind(std::string_view name, std::string_view summary, OptionTable options,
                             WalkerFactory factory, std::string_view start,
                             int64_t flips_per_variable) {
  const OptionTable common = {
      count_option("max-flips", 0, 0, kMaxCount, "flips in a try; 0: see flips-per-variable"),
      count_option("flips-per-variable", flips_per_variable, 0, 1e9,
                   "flips in a try, per variable, when max-flips is 0; 0: no limit"),
      count_option("max-tries", 0, 0, kMaxCount, "tries before giving up; 0: no limit"),
      choice_option("start", start_names(), start, "the assignment that a try begins from"),
      count_option("first-try", 0, 0, kMaxCount, "where the numerical and variable starts begin"),
      flag_option("averaging", false, "begin tries from averages of good assignments"),
  };
  return {name,
          summary,
          Family::Local,
          std::move(options) + common,
          [factory](Context& context) -> std::unique_ptr<Engine> {
            return std::make_unique<LocalSearch>(context, factory);
          },
          {.diversify = spread_sequential_starts}};
}

}  // namespace posse
