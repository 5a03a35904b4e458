// The Davis-Putnam procedure of SUN (Mazure, Saïs and Grégoire): unit propagation, and a choice
// of branching rules.
//
// Model splitting: if the assignments made since an ancestor node satisfy every open clause that
// they touch, the node's clauses are a subset of the ancestor's. Should the node fail, so does
// the ancestor, and the other sides of the decisions between them need no search.
#include <algorithm>
#include <cassert>
#include <cmath>

#include "cnf/reduction.hpp"
#include "dpll/path_brancher.hpp"
#include "dpll/tree_search.hpp"
#include "searches/local/kinds.hpp"
#include "searches/local/starts.hpp"
#include "searches/tree/kinds.hpp"

namespace posse {
namespace {

/// The open clauses of a node. There is at least one, and each has two or more literals.
struct OpenClauses {
  ClauseList clauses;
  /// By clause: whether it has lost a literal.
  std::vector<uint8_t> shortened;
};

/// Gives a Branch, or a Model after putting values for the open variables in `context.model`.
using BranchingRule = std::function<Choice(const OpenClauses&, Context&)>;

/// Each clause adds `worth(index)` to its literals' scores.
template <class Worth>
LitMap<double> scores_of(const OpenClauses& open, Context& context, const Worth& worth) {
  LitMap<double> scores(context.formula.variables());
  for (uint32_t i = 0; i < open.clauses.size(); ++i) {
    const double amount = worth(i);
    for (const Lit lit : open.clauses[i]) scores[lit] += amount;
  }
  context.meter.spend(6 * open.clauses.literals.size() + context.formula.variables());
  return scores;
}

Choice best_literal(std::span<const Lit> candidates, const LitMap<double>& scores) {
  return Choice::branch(
      *std::ranges::max_element(candidates, {}, [&](Lit lit) { return scores[lit]; }));
}

/// The variable with the greatest sum, on its better side first.
Choice best_variable(const OpenClauses& open, const LitMap<double>& scores) {
  const Lit lit = *std::ranges::max_element(
      open.clauses.literals, {}, [&](Lit other) { return scores[other] + scores[~other]; });
  return Choice::branch(scores[lit] >= scores[~lit] ? lit : ~lit);
}

Choice jeroslow(const OpenClauses& open, Context& context) {
  return best_literal(open.clauses.literals, scores_of(open, context, [&](uint32_t i) {
                        return std::ldexp(1.0, -static_cast<int>(open.clauses[i].size()));
                      }));
}

/// The variable most frequent in the shortest of the shortened clauses; of all, if none is.
Choice ffis(const OpenClauses& open, Context& context) {
  const auto key = [&](uint32_t i) {
    return std::pair(!open.shortened[i], open.clauses[i].size());
  };
  auto first = key(0);
  for (uint32_t i = 0; i < open.clauses.size(); ++i) first = std::min(first, key(i));
  return best_variable(
      open, scores_of(open, context, [&](uint32_t i) { return key(i) == first ? 1 : 0; }));
}

Choice matrix_order(const OpenClauses& open, Context& /*context*/) {
  return Choice::branch(Lit(std::ranges::min(open.clauses.literals).var(), true));
}

Choice shortened_less_untouched(const OpenClauses& open, Context& context) {
  return best_variable(
      open, scores_of(open, context, [&](uint32_t i) { return open.shortened[i] ? 1 : -1; }));
}

/// Figure 1 of the paper: a local search on the open clauses, which either finds a model or shows
/// the literal that is most often in a falsified clause.
Choice most_falsified(const Options& walker_options, const OpenClauses& open, Context& context) {
  const Reduction compact(Formula(context.formula.variables(), open.clauses), {});
  const Formula& formula = compact.formula();
  const auto walker = make_gensat_walker(formula, walker_options, context.random.next());
  std::vector<uint64_t> counts(formula.size());
  for (uint64_t tries = context.options.count("max-tries"); tries > 0; --tries) {
    ++context.counters.tries;
    walker->start(start_named(context.options.choice("start"))(formula, context.counters.tries - 1,
                                                               context.random));
    context.meter.spend(30 * formula.literals().size());
    uint64_t flips = context.options.count("max-flips");
    if (flips == 0) flips = 5 * uint64_t{formula.variables()};
    for (Step step{}; flips > 0 && !walker->falsified().empty(); --flips) {
      ++context.counters.flips;
      context.meter.spend(walk_counting(*walker, step, counts).ticks);
    }
    if (walker->falsified().empty()) {
      context.model = compact.expand(walker->values());
      return Choice::model();
    }
    walker->end_try();
  }
  // With use-clauses, only the tenth of the falsified clauses that were false most often count.
  uint64_t least = 0;
  if (context.options.flag("use-clauses")) {
    std::vector<uint64_t> sorted = counts;
    std::erase(sorted, 0);
    std::ranges::sort(sorted, std::greater());
    if (!sorted.empty()) least = sorted[sorted.size() / 10];
  }
  return best_literal(open.clauses.literals, scores_of(open, context, [&](uint32_t i) {
                        return counts[i] >= least ? static_cast<double>(counts[i]) : 0;
                      }));
}

BranchingRule branching_rule(const Options& options) {
  const std::string& name = options.choice("branch");
  if (name == "jeroslow") return jeroslow;
  if (name == "ffis") return ffis;
  if (name == "matrix-order") return matrix_order;
  if (name == "max-s-u") return shortened_less_untouched;
  Options walker(row_named(gensat_kinds(), name).options);
  for (const char* shared : {"walk", "weights"}) walker.set(shared, options[shared]);
  return [walker](const OpenClauses& open, Context& context) {
    return most_falsified(walker, open, context);
  };
}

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
  const OptionTable options = {
      choice_option("branch", {"jeroslow", "ffis", "matrix-order", "max-s-u", "gsat", "twsat"},
                    "jeroslow", "the branching rule"),
      flag_option("use-clauses", false, "gsat, twsat: count only the most often falsified clauses"),
      count_option("max-flips", 0, 0, kMaxCount, "gsat, twsat: flips in a try; 0: 5 per variable"),
      count_option("max-tries", 1, 1, kMaxCount, "gsat, twsat: tries at each node"),
      choice_option("start", start_names(), "random", "gsat, twsat: what a try begins from"),
      real_option("walk", 0, 0, 1, "gsat, twsat: probability of a random walk step"),
      flag_option("weights", false, "gsat, twsat: clause weights between tries"),
      choice_option("model-splitting", {"off", "restricted", "full"}, "off",
                    "skip the other side of autarkies: the latest decision's, or any")};
  return {"dp",
          "Davis-Putnam with SUN's branching rules",
          Family::Tree,
          options,
          make_dp,
          {.complete = always,
           .footprint = takes<Footprint{.per_literal = 13, .per_clause = 2, .per_variable = 44}>,
           .proof_limits = {{"model-splitting", "model-splitting", std::string("off")}}}};
}

}  // namespace posse
