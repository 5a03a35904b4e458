#include "learning/cdcl.hpp"

#include <algorithm>

#include "base/memory.hpp"
#include "learning/cadical_session.hpp"
#include "tree/lookahead.hpp"
#include "tree/tree_search.hpp"

namespace posse {
namespace {

void configure(CadicalSession& session, Context& context) {
  const Options& options = context.options;
  session.set("seed", static_cast<int>(context.random.below(1'000'000'000)));
  session.set("stabilize", options.choice("mode") != "focused");
  session.set("stabilizeonly", options.choice("mode") == "stable");
  session.set("walk", options.choice("mode") != "focused");
  session.set("phase", options.flag("phase"));
  session.set("elim", options.flag("eliminate"));
  // The interval between reductions grows without end, and the learned clauses with it. A reduction
  // sweeps the whole formula, so a small one can afford more of them than the library's default.
  session.set("reduceint",
              static_cast<int>(std::clamp(context.formula.variables() / 30, 10U, 300U)));
  // The library does not report this work, and by default spends tenths of a second on it at once.
  for (const char* least : {"probemineff", "transredmineff", "ternarymineff"})
    session.set(least, 100'000);
}

class Cdcl final : public Engine {
 public:
  Cdcl(Context& context, const ClauseList& additions)
      : context_(context),
        formula_(extended(context.formula, additions)),
        exporting_(additions.empty()),
        sketch_(context.formula.variables()) {}

  Outcome search() override {
    const Options& options = context_.options;
    open_session({});
    // What waits already, such as the clauses of a checkpoint, is taken whole.
    take_imports(SIZE_MAX);
    context_.can_forget = true;
    // A formula that propagation decides is not worth simplifying.
    Outcome outcome = session_->solve({}, 0);
    if (outcome == Outcome::NotYet && options.count("simplify") > 0)
      session_->simplify(static_cast<int>(options.count("simplify")));
    // The library's seed only steers its walks, so without this two engines could search alike.
    if (outcome == Outcome::NotYet && options.flag("scatter")) {
      outcome = follow(random_assignment(context_.formula.variables(), context_.random));
    }
    while (outcome == Outcome::NotYet) {
      // Imports stay for good, so after the first seconds the breaks for them grow rarer.
      const double due = context_.age + std::max(0.02, context_.age / 20 - 0.1);
      outcome = session_->solve({}, -1, [&] {
        return context_.must_forget ||
               (context_.age >= due && (!context_.imports.empty() || wants_guidance()));
      });
      if (outcome != Outcome::NotYet) break;
      if (context_.must_forget) forget();
      take_imports(options.count("import-budget"));
      if (wants_guidance()) outcome = follow_elite();
    }
    if (outcome == Outcome::Model) context_.model = session_->model(context_.formula.variables());
    return outcome;
  }

  std::optional<Assignment> take_best() override {
    if (!std::exchange(sketched_, false)) return std::nullopt;
    return sketch_;
  }

 private:
  void open_session(const ClauseList& units) {
    configure(session_.emplace(context_, context_.proof), context_);
    // Collecting garbage in an arena takes room for a second copy of the clauses.
    session_->set("arena", context_.counters.clause_sheddings == 0);
    session_->add_formula(formula_);
    for (const Clause unit : units) session_->add(unit);
    if (exporting_) session_->on_learned([this](Clause clause) { note_learned(clause); });
  }

  /// The library cannot be told to drop clauses, so a new solver starts from the old one's units.
  void forget() {
    ClauseList units;
    session_->for_each_removed([&](Clause clause, Clause /*witness*/) {
      if (clause.size() == 1) units.add(clause);
    });
    session_.reset();
    trim_heap();
    ++context_.counters.clause_sheddings;
    open_session(units);
    context_.must_forget = false;
  }

  /// The library does not show its trail. But a learned clause is false under it, so the clauses
  /// give the values of the variables that the search is working on.
  void note_learned(Clause clause) {
    context_.share(clause);
    for (const Lit lit : clause) make_true(sketch_, lit.negated_if(clause.size() > 1));
    sketched_ = true;
  }

  void take_imports(size_t budget) {
    if (context_.imports.empty()) return;
    // A clause with an eliminated variable would bring back all that was removed with it.
    std::vector<uint8_t> eliminated(formula_.variables());
    session_->for_each_removed([&](Clause clause, Clause witness) {
      if (clause.size() > 1) eliminated.at(witness[0].var()) = 1;
    });

    for (const Clause clause : context_.imports.take()) {
      const size_t cost = clause.size() > 1 ? clause.size() : 0;
      if (cost > budget) break;
      const bool restores =
          std::ranges::any_of(clause, [&](Lit lit) { return eliminated[lit.var()]; });
      if (restores && (cost > 0 || context_.proof != nullptr)) continue;
      budget -= cost;
      session_->add(clause);
      ++context_.counters.clauses_imported;
    }
  }

  bool wants_guidance() const {
    return guided_ && !context_.elites.empty() && context_.age >= next_guidance_;
  }

  Outcome follow_elite() {
    ++context_.counters.seeded_restarts;
    next_guidance_ = 2 * context_.age;
    sketch_ = *context_.pick_elite();
    return follow(sketch_);
  }

  /// Forces the phases for a few conflicts, after which phase saving keeps the search near them.
  Outcome follow(const Assignment& values) {
    constexpr int kConflicts = 50;
    session_->force_phases(values);
    const Outcome outcome = session_->solve({}, kConflicts);
    if (outcome == Outcome::NotYet) session_->release_phases();
    return outcome;
  }

  Context& context_;
  Formula formula_;
  bool exporting_;
  std::optional<CadicalSession> session_;
  bool guided_ = context_.options.flag("guided");
  double next_guidance_ = 0;
  Assignment sketch_;
  bool sketched_ = false;
};

/// Tries CaDiCaL on each node that look-ahead would split.
class ConquerBrancher final : public Brancher {
 public:
  ConquerBrancher(const Formula& formula, Context& context, CadicalSession& session,
                  PathProof& proof)
      : context_(context),
        session_(session),
        lookahead_(make_lookahead_brancher(formula, context.options, context.meter, proof)) {}

  Choice visit(std::span<const Lit> path, size_t kept) override {
    const Choice choice = lookahead_->visit(path, kept);
    if (choice.kind == Choice::Kind::Model) model_ = lookahead_->model();
    if (choice.kind != Choice::Kind::Branch || path.size() < depth_) return choice;
    const Outcome outcome =
        session_.solve(path, static_cast<int>(context_.options.count("cube-conflicts")));
    // The depth at which cubes are tried settles where most are within reach.
    depth_ = outcome == Outcome::NotYet ? depth_ + 0.7 : std::max(0.0, depth_ - 0.3);
    if (outcome == Outcome::NotYet) return choice;
    if (outcome == Outcome::Refuted) return Choice::conflict();
    model_ = session_.model(context_.formula.variables());
    return Choice::model();
  }

  Assignment model() const override { return model_; }

 private:
  Context& context_;
  CadicalSession& session_;
  std::unique_ptr<Brancher> lookahead_;
  double depth_ = 0;
  Assignment model_;
};

class CubeAndConquer final : public TreeSearch {
 public:
  explicit CubeAndConquer(Context& context)
      : TreeSearch(context, context.formula, 0), session_(context, context.proof) {
    configure(session_, context);
    session_.add_formula(context.formula);
    if (context.proof != nullptr) session_.freeze(context.formula.variables());
    session_.on_learned([&context](Clause clause) { context.share(clause); });
  }

 private:
  /// `formula` is the one that the session began with, and then the imports.
  std::unique_ptr<Brancher> make_brancher(const Formula& formula) override {
    for (uint32_t i = context_.formula.size(); i < formula.size(); ++i) session_.add(formula[i]);
    return std::make_unique<ConquerBrancher>(formula, context_, session_, proof_);
  }

  CadicalSession session_;
};

}  // namespace

std::unique_ptr<Engine> make_cdcl(Context& context, const ClauseList& additions) {
  return std::make_unique<Cdcl>(context, additions);
}

OptionTable cdcl_options() {
  return {choice_option("mode", {"both", "stable", "focused"}, "both",
                        "few restarts, many, or each in turn"),
          flag_option("phase", true, "the first value tried"),
          flag_option("scatter", true, "begin from random phases, so that seeds differ"),
          flag_option("eliminate", true, "eliminate variables during the search"),
          count_option("simplify", 0, 0, 100, "rounds of preprocessing before the search"),
          flag_option("guided", false, "at times take the phases of another engine's assignment"),
          count_option("import-budget", 2500, 0, 1e6,
                       "literals imported at each break; units are free")};
}

EngineKind cdcl_kind() {
  const OptionTable cubes = {
      flag_option("cubes", false, "conquer subtrees from the shared pool"),
      count_option("cube-conflicts", 3000, 0, 1e9, "conflicts before a cube is split")};
  return {"cdcl", "conflict-driven clause learning by CaDiCaL", Family::Learning,
          cdcl_options() + cubes + lookahead_options(), [](Context& context) {
            return context.options.flag("cubes") ? make_engine<CubeAndConquer>(context)
                                                 : make_cdcl(context, {});
          }};
}

}  // namespace posse
