#include "learning/cdcl.hpp"

#include <algorithm>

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
}

class Cdcl final : public Engine {
 public:
  Cdcl(Context& context, const ClauseList& additions)
      : context_(context),
        session_(context.meter, context.counters),
        sketch_(context.formula.variables()) {
    configure(session_, context);
    session_.add_formula(context.formula);
    Var variables = context.formula.variables();
    for (const Lit lit : additions.literals) variables = std::max(variables, lit.var() + 1);
    for (const Clause clause : additions) session_.add(clause);
    truth_ = Lit(variables, true);
    session_.add({&truth_, 1});
    if (additions.empty()) session_.on_learned([this](Clause clause) { note_learned(clause); });
  }

  Outcome search() override {
    const Options& options = context_.options;
    // The first call tries the trivial assignments.
    Outcome outcome = session_.solve({}, 0);
    if (outcome == Outcome::NotYet && options.count("simplify") > 0)
      session_.simplify(static_cast<int>(options.count("simplify")));
    // The library's seed only steers its walks, so without this two engines could search alike.
    if (outcome == Outcome::NotYet && options.flag("scatter")) {
      outcome = follow(random_assignment(context_.formula.variables(), context_.random));
    }
    while (outcome == Outcome::NotYet) {
      const double due = context_.age + std::max(0.1, context_.age / 20);
      outcome = resume(-1, [&] {
        return context_.age >= due && (!context_.imports.empty() || wants_guidance());
      });
      if (outcome != Outcome::NotYet) break;
      take_imports();
      if (wants_guidance()) outcome = follow_elite();
    }
    if (outcome == Outcome::Model) context_.model = session_.model(context_.formula.variables());
    return outcome;
  }

  std::optional<Assignment> take_best() override {
    if (!std::exchange(sketched_, false)) return std::nullopt;
    return sketch_;
  }

 private:
  /// Under an assumption, even an idle one, the library does not try the trivial assignments
  /// again, which would overwrite its saved phases.
  Outcome resume(int conflicts, const std::function<bool()>& pause = {}) {
    return session_.solve({&truth_, 1}, conflicts, pause);
  }

  /// The library does not show its trail. But a learned clause is false under it, so the clauses
  /// give the values of the variables that the search is working on.
  void note_learned(Clause clause) {
    context_.exports.add(clause);
    for (const Lit lit : clause) make_true(sketch_, lit.negated_if(clause.size() > 1));
    sketched_ = true;
  }

  void take_imports() {
    // A clause with an eliminated variable would bring back all that was removed with it.
    std::vector<uint8_t> eliminated(truth_.var() + 1);  // additions bring variables of their own
    session_.for_each_removed([&](Clause clause, Clause witness) {
      if (clause.size() > 1) eliminated.at(witness[0].var()) = 1;
    });
    size_t budget = context_.options.count("import-budget");
    for (const Clause clause : context_.imports.take()) {
      if (clause.size() > 1) {
        if (clause.size() > budget) break;
        if (std::ranges::any_of(clause, [&](Lit lit) { return eliminated[lit.var()]; })) continue;
        budget -= clause.size();
      }
      session_.add(clause);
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
    session_.force_phases(values);
    const Outcome outcome = resume(kConflicts);
    if (outcome == Outcome::NotYet) session_.release_phases();
    return outcome;
  }

  Context& context_;
  CadicalSession session_;
  Lit truth_;  // a unit clause over a variable of its own, so it is in no learned clause
  bool guided_ = context_.options.flag("guided");
  double next_guidance_ = 0;
  Assignment sketch_;
  bool sketched_ = false;
};

/// Tries CaDiCaL on each node that look-ahead would split.
class ConquerBrancher final : public Brancher {
 public:
  ConquerBrancher(const Formula& formula, Context& context, CadicalSession& session)
      : context_(context),
        session_(session),
        lookahead_(make_lookahead_brancher(formula, context.options, context.meter)) {}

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
      : TreeSearch(context, context.formula, 0), session_(context.meter, context.counters) {
    configure(session_, context);
    session_.add_formula(context.formula);
    session_.on_learned([&context](Clause clause) { context.exports.add(clause); });
  }

 private:
  /// `formula` is the one that the session began with, and then the imports.
  std::unique_ptr<Brancher> make_brancher(const Formula& formula) override {
    for (uint32_t i = context_.formula.size(); i < formula.size(); ++i) session_.add(formula[i]);
    return std::make_unique<ConquerBrancher>(formula, context_, session_);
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
