// Lists the models that differ on Question::projection, in subtrees from the shared pool.
//
// CDCL finds a model under the path, and names decisions on projected variables that pin it down.
// They extend the path, at whose end the model is the only one. Then the search backtracks as any
// tree search does. So no model is found twice, and none is remembered.
#include <algorithm>
#include <cassert>

#include "dpll/tree_search.hpp"
#include "searches/learning/kinds.hpp"
#include "session/session.hpp"

namespace posse {
namespace {

class ListingBrancher final : public Brancher {
 public:
  ListingBrancher(Context& context, Session& session) : context_(context), session_(session) {}

  Choice visit(std::span<const Lit> path, size_t kept) override {
    if (context_.models.is_full()) context_.meter.pause();
    if (!leads_to_model(path, kept) && !find_model(path)) return Choice::nothing_to_list();
    if (path.size() < way_.size()) return Choice::branch(way_[path.size()]);
    assert(has_model_ && path.size() == way_.size());
    // No pause may come between this and the backtracking, or the leaf could be given away.
    context_.models.add(model_);
    has_model_ = false;
    return Choice::listed();
  }

  Assignment model() const override { return model_; }

 private:
  /// While there is a model, the last path has led to it. So what is kept of that is not compared,
  /// which on a way of many decisions would take quadratic time.
  bool leads_to_model(std::span<const Lit> path, size_t kept) const {
    return has_model_ && path.size() <= way_.size() &&
           std::ranges::equal(path.subspan(kept), std::span(way_).first(path.size()).subspan(kept));
  }

  bool find_model(std::span<const Lit> path) {
    has_model_ = false;
    Outcome outcome = Outcome::NotYet;
    while (outcome == Outcome::NotYet) {
      if (!context_.imports.empty()) session_.import(context_.imports.take(), kImportBudget);
      outcome = session_.solve(path, {.ticks = kTicksBetweenLooks});
    }
    if (outcome != Outcome::Model) return false;
    model_ = session_.solver().model(context_.formula.variables());
    way_.assign(path.begin(), path.end());
    for (const Lit lit : session_.solver().pin()) way_.push_back(lit);
    assert(std::ranges::all_of(way_, [&](Lit lit) { return holds(model_, lit); }));
    return has_model_ = true;
  }

  Context& context_;
  Session& session_;
  /// One that is not listed yet, and the path to it.
  bool has_model_ = false;
  Assignment model_;
  Cube way_;
};

class Enumerator final : public TreeSearch {
 public:
  explicit Enumerator(Context& context)
      : TreeSearch(
            context, context.formula, 0,
            [this](const Formula& /*formula*/, PathProof& /*proof*/) {
              return std::make_unique<ListingBrancher>(context_, session_);
            },
            Goal::AllModels),
        session_(context, {.seed = context.random.next()}, Session::Clauses::OfTheContext) {
    context.exports.set_budget(kRankExportBudget);
    cdcl::Solver& solver = session_.solver();
    // Clause by clause, since `project` would only restore what trimming had removed.
    for (const Clause clause : context.formula) solver.add(clause);
    solver.project(context.question->projection.value());
    solver.set_phases(context.question->last_model);
  }

 private:
  Session session_;
};

}  // namespace

EngineKind enumerate_kind() {
  return {"enumerate",
          "lists models with CDCL; --models starts it, and no portfolio can",
          Family::Learning,
          {},
          make_engine<Enumerator>,
          {.complete = always,
           .lists_models = true,
           .footprint = takes<kCdclFootprint + kLookaheadFootprint>}};
}

}  // namespace posse
