// The Davis-Putnam procedure of SUN (Mazure, Saïs and Grégoire): unit propagation, and a choice
// of branching rules.
//
// Model splitting: if the assignments made since an ancestor node satisfy every open clause that
// they touch, the node's clauses are a subset of the ancestor's. Should the node fail, so does
// the ancestor, and the other sides of the decisions between them need no search.
#include <algorithm>
#include <cassert>

#include "dpll/path_brancher.hpp"
#include "dpll/tree_search.hpp"
#include "searches/tree/branching_rules.hpp"
#include "searches/tree/kinds.hpp"

namespace posse {
namespace {

class DpBrancher final : public PathBrancher {
 public:
  DpBrancher(const Formula& formula, Context& context)
      : PathBrancher(formula, context.meter),
        context_(context),
        rule_(branching_rule(context.options)),
        splitting_(context.options.choice("model-splitting")),
        level_(formula.variables()) {}

  Assignment model() const override {
    Assignment values = context_.model;
    values.resize(context_.formula.variables());
    for (const Lit lit : propagator_.trail()) make_true(values, lit);
    return values;
  }

 private:
  Choice examine(size_t depth, size_t /*kept*/) override {
    const Formula& formula = propagator_.formula();
    for (size_t level = 0, i = 0; i < propagator_.trail().size(); ++i) {
      while (level < depth && marks()[level] <= i) ++level;
      level_[propagator_.trail()[i].var()] = level;
    }
    open_.clauses.clear();
    open_.shortened.clear();
    size_t last_touched = 0;  // the deepest level that shortened a clause which is still open
    for (const Clause clause : formula) {
      if (propagator_.is_satisfied(clause)) continue;
      for (const Lit lit : clause) {
        if (propagator_.is_free(lit))
          open_.clauses.literals.push_back(lit);
        else
          last_touched = std::max(last_touched, level_[lit.var()]);
      }
      open_.clauses.close();
      assert(open_.clauses[open_.clauses.size() - 1].size() >= 2);
      open_.shortened.push_back(open_.clauses[open_.clauses.size() - 1].size() < clause.size());
    }
    meter_.spend(5 * formula.literals().size());
    if (open_.clauses.empty()) return Choice::model();

    Choice choice = rule_(open_, context_);
    if (splitting_ != "off")
      choice.autarkic = std::min(depth - last_touched, splitting_ == "full" ? depth : 1);
    return choice;
  }

  Context& context_;
  BranchingRule rule_;
  std::string splitting_;
  std::vector<size_t> level_;
  OpenClauses open_;
};

std::unique_ptr<Engine> make_dp(Context& context) {
  const auto make = [&](const Formula& formula, PathProof& /*proof*/) {
    return std::make_unique<DpBrancher>(formula, context);
  };
  return std::make_unique<TreeSearch>(context, context.formula, 0, make);
}

}  // namespace

EngineKind dp_kind() {
  const OptionTable splitting = {
      choice_option("model-splitting", {"off", "restricted", "full"}, "off",
                    "skip the other side of autarkies: the latest decision's, or any")};
  return {"dp",
          "Davis-Putnam with SUN's branching rules",
          Family::Tree,
          branching_options() + splitting,
          make_dp,
          {.complete = always,
           .footprint = takes<Footprint{.per_literal = 13, .per_clause = 2, .per_variable = 44}>,
           .proof_limits = {{"model-splitting", "model-splitting", std::string("off")}}}};
}

}  // namespace posse
