// The engine `cdcl`: the CDCL solver on the whole formula, or on subtrees from the shared pool.
//
// The latter is cube and conquer (Heule, Kullmann, Wieringa and Biere, HVC 2011): look-ahead splits
// each subtree that CDCL does not finish within a number of conflicts.
#include <algorithm>

#include "dpll/lookahead.hpp"
#include "dpll/tree_search.hpp"
#include "searches/learning/kinds.hpp"
#include "session/cdcl_search.hpp"
#include "session/session.hpp"

namespace posse {
namespace {

/// Tries CDCL on each node that look-ahead would split.
class ConquerBrancher final : public Brancher {
 public:
  ConquerBrancher(const Formula& formula, Context& context, Session& session, ShortImports& imports,
                  PathProof& proof)
      : context_(context),
        session_(session),
        imports_(imports),
        lookahead_(make_lookahead_brancher(formula, context.options, context.meter, proof)) {}

  Choice visit(std::span<const Lit> path, size_t kept) override {
    const Choice choice = lookahead_->visit(path, kept);
    if (choice.kind == Choice::Kind::Model) model_ = lookahead_->model();
    if (choice.kind != Choice::Kind::Branch || path.size() < depth_) return choice;
    const Outcome outcome = conquer(path);
    // The depth at which cubes are tried settles where most are within reach.
    depth_ = outcome == Outcome::NotYet ? depth_ + 0.7 : std::max(0.0, depth_ - 0.3);
    if (outcome == Outcome::NotYet) return choice;
    if (outcome == Outcome::Refuted) return Choice::conflict();
    model_ = session_.solver().model(context_.formula.variables());
    return Choice::model();
  }

  Assignment model() const override { return model_; }

 private:
  /// Searches the cube for a limited number of conflicts, and takes imports meanwhile.
  Outcome conquer(std::span<const Lit> cube) {
    const uint64_t& conflicts = session_.solver().statistics().conflicts;
    const uint64_t last = conflicts + context_.options.count("cube-conflicts");
    const size_t import_budget = context_.options.count("import-budget");
    for (;;) {
      if (!context_.imports.empty()) {
        const ClauseList imported = context_.imports.take();
        imports_.keep(imported);
        session_.import(imported, import_budget);
      }
      const Outcome outcome =
          session_.solve(cube, {.ticks = kTicksBetweenLooks, .conflicts = last - conflicts});
      if (outcome != Outcome::NotYet || conflicts >= last) return outcome;
    }
  }

  Context& context_;
  Session& session_;
  ShortImports& imports_;
  std::unique_ptr<Brancher> lookahead_;
  double depth_ = 0;
  Assignment model_;
};

class CubeAndConquer final : public TreeSearch {
 public:
  explicit CubeAndConquer(Context& context)
      : TreeSearch(context, context.formula, 0,
                   std::bind_front(&CubeAndConquer::make_brancher, this)),
        session_(context, cdcl::settings_from(context.options, context.random.next()),
                 Session::Clauses::OfTheContext) {
    context.exports.set_budget(kRankExportBudget);
    session_.solver().add(context.formula);
    if (!context.question->phases.empty()) session_.solver().set_phases(context.question->phases);
  }

 private:
  /// `formula` is the one that the session began with, and then the imports.
  std::unique_ptr<Brancher> make_brancher(const Formula& formula, PathProof& proof) {
    for (uint32_t i = context_.formula.size(); i < formula.size(); ++i)
      session_.solver().import(formula[i], 1);
    return std::make_unique<ConquerBrancher>(formula, context_, session_, imports_, proof);
  }

  Session session_;
};

bool is_one_search(const Options& options) { return !options.flag("cubes"); }

Footprint footprint_of_cdcl(const Options& options) {
  return options.flag("cubes") ? kCdclFootprint + kLookaheadFootprint : kCdclFootprint;
}

}  // namespace

EngineKind cdcl_kind() {
  const OptionTable cubes = {
      flag_option("cubes", false, "conquer subtrees from the shared pool"),
      count_option("cube-conflicts", 3000, 0, 1e9, "conflicts before a cube is split")};
  return {"cdcl",
          "conflict-driven clause learning with inprocessing",
          Family::Learning,
          cdcl_options() + cubes + lookahead_options(),
          [](Context& context) {
            return context.options.flag("cubes") ? make_engine<CubeAndConquer>(context)
                                                 : make_cdcl(context, {});
          },
          {.complete = always,
           .forgets = is_one_search,
           .saves = is_one_search,
           .prefers_original = true,  // it simplifies as it goes
           .diversify = scatter_later_engines,
           .footprint = footprint_of_cdcl,
           .extension_limits = {{"factor", "factor", false}}}};
}

}  // namespace posse
