// probSAT (Balint and Schöning): flip a variable of a random falsified clause, with a probability
// that falls with its break count b. The weight is (0.9 + b)^-2.06 for clauses of up to three
// literals, and c^-b for longer ones, with the published c for each length.
#include "flip/probsat_rule.hpp"
#include "searches/local/focused.hpp"
#include "searches/local/kinds.hpp"
#include "searches/local/local_search.hpp"

namespace posse {
namespace {

std::unique_ptr<Walker> make_probsat(const Formula& formula, const Options& options,
                                     uint64_t seed) {
  return make_focused_walker(formula, ProbSatRule(formula, options.real("cb")), seed);
}

}  // namespace

EngineKind probsat_kind() {
  EngineKind kind = local_search_kind(
      "probsat", "probSAT: a variable of a falsified clause, the likelier the less it breaks",
      {real_option("cb", 0, 0, 20,
                   "how steeply breaks are avoided; 0: as published for the length")},
      make_probsat);
  kind.abilities.footprint = takes<kFocusedFootprint>;
  return kind;
}

}  // namespace posse
