// CH-SAT (Hao and Tétart, Figure 1): weak-commitment search. It extends a consistent partial
// assignment PS by a variable from a clause that a complete assignment I leaves false. At a dead
// end it adds the negation of PS, less its forced variables, as a nogood, and abandons PS.
//
// Each nogood differs from every clause that is kept, so the search is complete as long as the
// bound on nogoods grows. The published nogoods are too long to help other engines; `propagate`
// and `shorten` make them short.
#include <algorithm>

#include "proof/lemmas.hpp"
#include "searches/learning/guide.hpp"
#include "searches/learning/kinds.hpp"
#include "searches/learning/partial_assignment.hpp"

namespace posse {
namespace {

/// Variables that an attempt takes over from earlier ones.
constexpr size_t kMostRetraced = 60;

/// The number in a rule's name, such as "c2", counted from 0.
int rule_index(const std::string& name) { return name[1] - '1'; }

/// A set of variables is summed up by the OR of these bits. A clause with a bit that PS lacks has a
/// free variable, which is seen without reading the clause.
uint64_t signature_of(Lit lit) { return uint64_t{1} << (lit.var() % 64); }

class ChSat final : public Engine {
 public:
  explicit ChSat(Context& context)
      : context_(context),
        clause_rule_(static_cast<ClauseRule>(rule_index(context.options.choice("clause")))),
        ties_(context.options.choice("ties") == "newest" ? ClauseTies::Newest : ClauseTies::Random),
        propagate_(context.options.flag("propagate")),
        forced_flips_(context.options.choice("forced") == "definition"),
        shorten_(context.options.flag("shorten")),
        retrace_(propagate_ && context.options.flag("retrace")),
        guided_(context.options.flag("guided")),
        nogood_bound_(context.options.count("max-nogoods")) {
    const bool walks = context.options.choice("variable") == "v4";
    variable_rule_ = static_cast<VariableRule>(
        rule_index(context.options.choice(walks ? "greedy" : "variable")));
    walk_ = walks ? context.options.real("walk") : 0;
    if (nogood_bound_ > 0) nogood_bound_ += context.formula.size() / 20;
    if (context.proof != nullptr) lemmas_.emplace(*context.proof);
  }

  Outcome search() override {
    const uint64_t max_iterations = context_.options.count("max-iterations");
    rebuild({}, random_assignment(context_.formula.variables(), context_.random));
    while (!refuted_) {
      if (const auto conflict = follow_consequences()) {
        dead_end(*conflict);
      } else if (guide_->cost() == 0) {
        context_.model = guide_->values();
        return Outcome::Model;
      } else if (max_iterations > 0 && context_.counters.iterations == max_iterations) {
        return Outcome::Exhausted;
      } else {
        extend();
      }
      context_.meter.spend(100 + guide_->take_ticks() + 2 * partial_->take_ticks());
    }
    return Outcome::Refuted;
  }

  std::optional<Assignment> take_best() override { return record_.take(); }

 private:
  /// Propagates, if that is on, and keeps I a superset of PS.
  std::optional<uint32_t> follow_consequences() {
    const auto conflict = propagate_ ? partial_->propagate() : std::nullopt;
    for (; adopted_ < partial_->trail().size(); ++adopted_) {
      guide_->adopt(partial_->trail()[adopted_]);
      assigned_ |= signature_of(partial_->trail()[adopted_]);
    }
    return conflict;
  }

  void extend() {
    ++context_.counters.iterations;
    while (retraced_ < recent_.size()) {
      const Var var = recent_[retraced_++];
      const Lit lit(var, guide_->values()[var] != 0);
      if (partial_->is_free(lit)) return partial_->decide(lit);
    }
    Random& random = context_.random;
    candidates_.clear();
    for (const Lit lit : clauses_[guide_->choose_clause(clause_rule_, random)]) {
      if (partial_->is_free(lit)) candidates_.push_back(lit);
    }
    const bool walk = walk_ > 0 && random.chance(walk_);
    const Lit flip =
        guide_->choose_literal(walk ? VariableRule::Random : variable_rule_, candidates_, random);
    // After propagation, either value of a free variable is consistent.
    if (propagate_) return partial_->decide(flip);
    const auto against_flip = clause_against(flip);
    const auto against_staying =
        against_flip || forced_flips_ ? clause_against(~flip) : std::nullopt;
    if (!against_flip)
      return against_staying ? partial_->force(flip, *against_staying) : partial_->decide(flip);
    partial_->force(~flip, *against_flip);
    if (against_staying) dead_end(*against_staying);
  }

  /// A clause that adding `lit` to PS would falsify.
  std::optional<uint32_t> clause_against(Lit lit) {
    // I is a superset of PS, so the clause's other literals are false under I as well.
    const uint64_t elsewhere = ~(assigned_ | signature_of(lit));
    return guide_->find_resting_on(~lit, [&](uint32_t index) {
      if ((signatures_[index] & elsewhere) != 0) return false;
      context_.meter.spend(15);
      return std::ranges::all_of(
          clauses_[index], [&](Lit other) { return other == ~lit || partial_->is_false(other); });
    });
  }

  void dead_end(uint32_t conflict) {
    ++context_.counters.conflicts;
    const std::vector<Lit> nogood =
        shorten_ ? partial_->shortened_nogood(conflict) : partial_->negated_decisions();
    refuted_ = nogood.empty();
    if (refuted_) return;
    if (retrace_) remember(nogood);
    partial_->abandon(propagate_);
    adopted_ = std::min(adopted_, partial_->trail().size());
    assigned_ = 0;
    add(nogood);
    if (lemmas_) lemmas_->add(nogood);
    context_.exports.share(nogood);
    if (record_.beaten_by(guide_->falsified_input()))
      record_.set(guide_->values(), guide_->falsified_input());
    between_attempts();
  }

  /// Keeps the variables that recent nogoods had most often, most active first.
  void remember(Clause nogood) {
    for (const Lit lit : nogood.first(std::min(nogood.size(), kMostRetraced))) {
      activity_[lit.var()] += bump_;
      if (std::ranges::find(recent_, lit.var()) == recent_.end()) recent_.push_back(lit.var());
    }
    std::ranges::stable_sort(recent_, std::greater(), [&](Var var) { return activity_[var]; });
    recent_.resize(std::min(recent_.size(), kMostRetraced));
    retraced_ = 0;
    context_.meter.spend(40 * recent_.size());
    bump_ *= 1.03F;
    if (bump_ < 1e30F) return;
    for (float& activity : activity_) activity /= bump_;
    bump_ = 1;
  }

  void between_attempts() {
    if (!context_.imports.empty()) {
      for (const Clause clause : context_.imports.take()) {
        add(clause);
        ++context_.counters.clauses_imported;
      }
    }
    if (guided_ && context_.counters.conflicts >= next_guidance_) follow_elite();
    const size_t nogoods = clauses_.size() - context_.formula.size();
    if (context_.must_forget()) {
      forget(nogoods / 10);
      ++context_.counters.clause_sheddings;
    } else if (nogood_bound_ > 0 && nogoods > nogood_bound_) {
      nogood_bound_ = std::max(nogood_bound_, 2 * forget(nogood_bound_ / 2)) + 50;
    }
  }

  void follow_elite() {
    const Assignment* elite = context_.elites.pick(context_.random);
    if (elite == nullptr) return;
    const Assignment target = average(guide_->values(), *elite, context_.random);
    for (Var var = 0; var < target.size(); ++var) {
      const Lit lit(var, target[var] != 0);
      if (partial_->is_free(lit)) guide_->adopt(lit);
    }
    ++context_.counters.seeded_restarts;
    next_guidance_ = 1000 + context_.counters.conflicts * 5 / 4;
  }

  /// Keeps the facts, and the shortest nogoods up to `count`. Returns how many that is.
  uint64_t forget(uint64_t count) {
    ClauseList added;
    for (uint32_t i = clauses_.size(); i-- > context_.formula.size();) added.add(clauses_[i]);
    ClauseList kept;
    for (const uint32_t i : order_by_length(added)) {
      if (kept.size() < count || added[i].size() == 1)
        kept.add(added[i]);
      else if (lemmas_)
        lemmas_->remove(added[i]);
    }

    rebuild(kept, guide_->values());
    return kept.size();
  }

  void rebuild(const ClauseList& nogoods, Assignment values) {
    clauses_ = {};
    guide_.reset();
    partial_.reset();
    guide_ = std::make_unique<Guide>(clauses_, context_.formula, std::move(values), ties_);
    partial_ = std::make_unique<PartialAssignment>(context_.formula.variables(), clauses_);
    adopted_ = 0;
    signatures_.clear();
    for (const Clause clause : context_.formula) add(clause);
    for (const Clause clause : nogoods) add(clause);
  }

  void add(Clause clause) {
    clauses_.add(clause);
    guide_->attach(clauses_.size() - 1);
    if (propagate_) {
      if (!partial_->watch(clauses_.size() - 1)) refuted_ = true;
    } else {
      uint64_t& signature = signatures_.emplace_back();
      for (const Lit lit : clause) signature |= signature_of(lit);
    }
    context_.meter.spend(guide_->take_ticks() + partial_->take_ticks());
  }

  Context& context_;
  ClauseRule clause_rule_;
  ClauseTies ties_;
  VariableRule variable_rule_;
  double walk_;
  bool propagate_;
  bool forced_flips_;
  bool shorten_;
  bool retrace_;
  bool guided_;
  uint64_t nogood_bound_;
  uint64_t next_guidance_ = 0;
  ClauseList clauses_;
  std::unique_ptr<Guide> guide_;
  std::unique_ptr<PartialAssignment> partial_;
  size_t adopted_ = 0;  // how much of PS is already part of I
  // Without propagation: the signatures of the clauses, and of PS.
  std::vector<uint64_t> signatures_;
  uint64_t assigned_ = 0;
  std::vector<Lit> candidates_;
  std::vector<Var> recent_;  // the variables of the latest nogoods
  std::vector<float> activity_ = std::vector<float>(context_.formula.variables());
  float bump_ = 1;
  size_t retraced_ = 0;
  Record record_;
  std::optional<Lemmas> lemmas_;
  bool refuted_ = false;
};

}  // namespace

EngineKind chsat_kind() {
  return {
      "chsat",
      "CH-SAT: complete search guided by an assignment, with a nogood at each dead end",
      Family::Learning,
      {
          choice_option("clause", {"c1", "c2", "c3", "c4"}, "c2",
                        "false clause: random, shortest, or the same with added clauses first"),
          choice_option("ties", {"random", "newest"}, "random",
                        "for c2 and c4, which shortest clause: any, or the last to become false"),
          choice_option("variable", {"v1", "v2", "v3", "v4"}, "v2",
                        "its variable: random, best, first that improves, or random walk"),
          real_option("walk", 0.5, 0, 1, "for v4, the probability of the random choice"),
          choice_option("greedy", {"v2", "v3"}, "v2", "for v4, the other choice"),
          choice_option("forced", {"definition", "figure"}, "definition",
                        "forced variables: by Definition 2.3, or only those that Figure 1 marks"),
          flag_option("propagate", false, "unit propagation after each extension"),
          flag_option("shorten", false, "shorten nogoods by conflict analysis"),
          flag_option("retrace", false,
                      "with propagate, extend first by the variables of recent nogoods"),
          flag_option("guided", false, "at times move toward another engine's assignment"),
          count_option("max-nogoods", 0, 0, 1e9,
                       "first bound on kept nogoods, which then grows; 0: keep all"),
          count_option("max-iterations", 0, 0, kMaxCount, "before giving up; 0: no limit"),
      },
      make_engine<ChSat>,
      {.complete = [](const Options& options) { return options.count("max-iterations") == 0; },
       .forgets = always,
       .footprint = takes<Footprint{.per_literal = 17, .per_clause = 30, .per_variable = 200}>}};
}

}  // namespace posse
