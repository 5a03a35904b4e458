#include "session/cdcl_search.hpp"

#include <algorithm>
#include <cassert>

#include "base/memory.hpp"
#include "session/resident.hpp"
#include "session/session.hpp"

namespace posse {
namespace {

Session session_for(Context& context, cdcl::Tracer* tracer) {
  const cdcl::Settings settings = cdcl::settings_from(context.options, context.random.next());
  if (tracer != nullptr) return {context, settings, *tracer};
  if (context.resident != nullptr) return {context, settings, Session::Clauses::OfTheResident};
  return {context, settings, Session::Clauses::OfTheContext};
}

class Cdcl final : public Engine {
 public:
  Cdcl(Context& context, ClauseList additions, cdcl::Tracer* tracer)
      : context_(context),
        additions_(std::move(additions)),
        importing_(tracer == nullptr && (additions_.empty() || !context.is_relaxed)),
        session_(session_for(context, tracer)) {
    assert(additions_.empty() || !context.exports.is_open());
    // Other CDCL engines can drop what does not help them, so they are offered plenty.
    context.exports.set_budget(kRankExportBudget);
    context.imports.set_budget(std::max(kImportBudget, context.options.count("import-budget")));
  }

  Outcome search() override {
    try {
      return run();
    } catch (const Cancelled&) {
      throw;
    } catch (...) {
      if (resident_ != nullptr) resident_->drop();
      throw;
    }
  }

  /// The solver may be paused in the middle of any step, so the answer is the one prepared since
  /// the last call.
  std::optional<Assignment> take_best() override {
    best_wanted_ = true;
    return std::exchange(best_, std::nullopt);
  }

 private:
  Outcome run() {
    Outcome outcome = begin();
    const size_t import_budget = context_.options.count("import-budget");
    while (outcome == Outcome::NotYet) {
      if (resident_ != nullptr) context_.meter.spend(0);
      if (context_.regrowth > regrowth_)
        solver_.widen_learned(context_.regrowth / std::exchange(regrowth_, context_.regrowth));
      if (context_.must_forget()) forget();
      take_imports(import_budget);
      if (wants_guidance()) follow_elite();
      if (best_wanted_ && best_version_ != solver_.best_version()) prepare_best();
      outcome = session_.solve(assumptions_, {.ticks = kTicksBetweenLooks});
      if (outcome == Outcome::NotYet && context_.must_save()) session_.save();
      if (context_.meter.spent() >= next_count_) count_open_variables();
    }
    if (outcome == Outcome::Model) context_.model = solver_.model(variables_);
    if (outcome == Outcome::Refuted && resident_ != nullptr) context_.core = solver_.failed();
    return outcome;
  }

  /// Returns whether the solver has searched before.
  bool load() {
    const Snapshot* inherited = context_.checkpoints.inherited;
    assert(inherited == nullptr || additions_.empty());
    if (resident_ != nullptr) {
      const bool is_new = resident_->is_new();
      if (!resident_->catch_up([&] { return context_.meter.try_spend(0); })) throw Cancelled();
      return !is_new;
    }
    if (inherited != nullptr)
      solver_.load(*inherited, context_.formula);
    else
      solver_.add(context_.formula);
    for (const Clause clause : additions_) solver_.add(clause);
    return inherited != nullptr;
  }

  Outcome begin() {
    const Options& options = context_.options;
    const std::vector<Lit>& phases = context_.question->phases;
    const bool has_searched = load();
    // What waits already, such as the clauses of a checkpoint, is taken whole.
    take_imports(SIZE_MAX);
    if (!phases.empty()) solver_.set_phases(phases);
    const bool is_kept = has_searched && resident_ != nullptr;
    // Simplification would change the formula that the phases may nearly satisfy.
    const uint64_t rounds = has_searched || !phases.empty() ? 0 : options.count("simplify");
    const double rewriting = options.real("rewriting");
    context_.snapshots.follows = rewriting == 0;
    if (rounds == 0 && !is_kept) scale_rewriting(rewriting);
    // A formula that falls without a conflict is not worth simplifying.
    const Outcome outcome = session_.solve(assumptions_, {.conflicts = 0});
    if (outcome != Outcome::NotYet || is_kept) return outcome;
    if (resident_ != nullptr) context_.meter.spend(0);
    solver_.simplify(rounds);
    if (rounds > 0) scale_rewriting(rewriting);
    if (options.flag("scatter")) {
      Assignment values = random_assignment(variables_, context_.random);
      context_.question->steer(values);
      solver_.set_phases(values);
    }
    return outcome;
  }

  void scale_rewriting(double factor) {
    if (factor != 1) solver_.scale_rewriting(factor);
  }

  void count_open_variables() {
    constexpr Ticks kTicksPerVariable = 1000;  // so that it takes a few thousandths of the time
    context_.snapshots.open_variables =
        solver_.open_variables(context_.checkpoints.input_variables);
    next_count_ = context_.meter.spent() + kTicksPerVariable * variables_;
  }

  void forget() {
    solver_.halve_learned();
    trim_heap();
    ++context_.counters.clause_sheddings;
  }

  void take_imports(size_t budget) {
    if (importing_ && !context_.imports.empty()) session_.import(context_.imports.take(), budget);
  }

  bool wants_guidance() const {
    return guided_ && !context_.elites.empty() && context_.age >= next_guidance_;
  }

  void follow_elite() {
    ++context_.counters.seeded_restarts;
    next_guidance_ = 2 * context_.age;
    // A copy, since the elites may change while the solver is paused.
    solver_.set_phases(Assignment(*context_.elites.pick(context_.random)));
  }

  void prepare_best() {
    best_version_ = solver_.best_version();
    best_ = solver_.best(variables_);
    best_wanted_ = false;
  }

  Context& context_;
  Var variables_ = context_.formula.variables();
  Resident* resident_ = context_.resident;
  /// Another solver has them as clauses.
  Clause assumptions_ = resident_ != nullptr ? context_.question->assumptions : Clause();
  ClauseList additions_;
  bool importing_;
  Session session_;
  cdcl::Solver& solver_ = session_.solver();
  bool guided_ = context_.options.flag("guided");
  double regrowth_ = context_.regrowth;
  double next_guidance_ = 0;
  Ticks next_count_ = 0;
  std::optional<Assignment> best_;
  uint64_t best_version_ = 0;
  bool best_wanted_ = true;
};

}  // namespace

std::unique_ptr<Engine> make_cdcl(Context& context, const ClauseList& additions,
                                  cdcl::Tracer* tracer) {
  return std::make_unique<Cdcl>(context, additions, tracer);
}

OptionTable cdcl_options() {
  const OptionTable own = {
      flag_option("scatter", false,
                  "begin from random phases, so that seeds differ; in a list, on for all engines "
                  "but the first"),
      count_option("simplify", 0, 0, 100, "rounds of preprocessing before the search"),
      real_option("rewriting", 1, 0, 1e4,
                  "after those, the factor on the work for `eliminate`, `factor`, `congruence`, "
                  "`circuit` and `sweep`"),
      flag_option("guided", false, "at times take the phases of another engine's assignment"),
      count_option("import-budget", 80'000, 0, 1e6,
                   "literals imported at each break; units are free")};
  return cdcl::setting_options() + own;
}

void scatter_later_engines(Options& options, const PlaceInList& place) {
  if (place.index > 0 && std::ranges::count(place.given, "scatter") == 0)
    options.set("scatter", true);
}

}  // namespace posse
