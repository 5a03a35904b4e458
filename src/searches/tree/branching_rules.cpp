#include "searches/tree/branching_rules.hpp"

#include <algorithm>
#include <cmath>

#include "cnf/reduction.hpp"
#include "searches/local/falsifications.hpp"
#include "searches/local/kinds.hpp"
#include "searches/local/starts.hpp"

namespace posse {
namespace {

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

}  // namespace

OptionTable branching_options() {
  return {
      choice_option("branch", {"jeroslow", "ffis", "matrix-order", "max-s-u", "gsat", "twsat"},
                    "jeroslow", "the branching rule"),
      flag_option("use-clauses", false, "gsat, twsat: count only the most often falsified clauses"),
      count_option("max-flips", 0, 0, kMaxCount, "gsat, twsat: flips in a try; 0: 5 per variable"),
      count_option("max-tries", 1, 1, kMaxCount, "gsat, twsat: tries at each node"),
      choice_option("start", start_names(), "random", "gsat, twsat: what a try begins from"),
      real_option("walk", 0, 0, 1, "gsat, twsat: probability of a random walk step"),
      flag_option("weights", false, "gsat, twsat: clause weights between tries")};
}

BranchingRule branching_rule(const Options& options) {
  const std::string& name = options.choice("branch");
  if (name == "jeroslow") return jeroslow;
  if (name == "ffis") return ffis;
  if (name == "matrix-order") return matrix_order;
  if (name == "max-s-u") return shortened_less_untouched;
  const std::vector<EngineKind> kinds = gensat_kinds();
  Options walker(std::ranges::find(kinds, name, &EngineKind::name)->options);
  for (const char* shared : {"walk", "weights"}) walker.set(shared, options[shared]);
  return [walker](const OpenClauses& open, Context& context) {
    return most_falsified(walker, open, context);
  };
}

}  // namespace posse
