#include "searches/tree/satz.hpp"

#include <algorithm>
#include <cassert>

#include "searches/tree/kinds.hpp"
#include "searches/tree/resolvents.hpp"

namespace posse {
namespace {

constexpr size_t kEnoughCandidates = 10;

std::unique_ptr<Engine> make_satz(Context& context) {
  return std::make_unique<TreeSearch>(context, satz_formula(context),
                                      context.options.count("depth"), satz_brancher(context.meter));
}

}  // namespace

SatzBrancher::SatzBrancher(const Formula& formula, Meter& meter, PathProof& proof)
    : PathBrancher(formula, meter), proof_(proof), clauses_(propagator_, meter) {}

Assignment SatzBrancher::model() const {
  Assignment values = propagator_.values();
  for (const Lit lit : pure_literals()) make_true(values, lit);
  return values;
}

Choice SatzBrancher::examine(size_t /*depth*/, size_t /*kept*/) {
  clauses_.load();
  while (!clauses_.empty()) {
    for (const Candidates candidates : {Candidates::Prop41, Candidates::Prop31, Candidates::All}) {
      if (!test(candidates)) return Choice::conflict();
      if (tested_.size() >= kEnoughCandidates) break;
    }
    // A later failed literal may have settled a variable that was tested.
    std::erase_if(tested_, [&](Tested tested) { return !is_among(Candidates::All, tested.var); });
    const auto best = std::ranges::max_element(tested_, {}, &Tested::score);
    if (best != tested_.end()) return Choice::branch(Lit(best->var, true));
  }
  return Choice::model();
}

bool SatzBrancher::is_among(Candidates candidates, Var var) const {
  const Lit lit(var, true);
  if (!propagator_.is_free(lit)) return false;
  const NodeClauses::Presence& positive = clauses_.presence(lit);
  const NodeClauses::Presence& negative = clauses_.presence(~lit);
  if (candidates == Candidates::All) return positive.clauses + negative.clauses > 0;
  return positive.binaries > 0 && negative.binaries > 0 &&
         positive.binaries + negative.binaries >= (candidates == Candidates::Prop41 ? 4 : 3);
}

bool SatzBrancher::test(Candidates candidates) {
  tested_.clear();
  const Var variables = propagator_.formula().variables();
  meter_.spend(4 * size_t{variables});
  for (Var var = 0; var < variables; ++var) {
    if (!is_among(candidates, var)) continue;
    const Lit lit(var, true);
    const auto positive = look_ahead(lit, candidates);
    const auto negative = positive ? look_ahead(~lit, candidates) : std::nullopt;
    if (positive && negative) {
      tested_.push_back({var, 1024 * *positive * *negative + *positive + *negative});
      continue;
    }
    const Lit fixed = positive ? lit : ~lit;
    proof_.note({fixed});
    if (!propagator_.assign(fixed)) return false;
    clauses_.update();
  }
  return true;
}

std::optional<double> SatzBrancher::look_ahead(Lit lit, Candidates candidates) {
  assert(propagator_.is_free(lit));
  const size_t mark = propagator_.trail().size();
  const bool weighs = candidates == Candidates::All;
  std::optional<double> w;
  if (propagator_.assign(lit)) w = weighs ? weigh_shortened() : count_shortened();
  const Ticks ticks = (weighs ? 14 : 2) * propagator_.shortened().size() + propagator_.take_ticks();
  propagator_.undo(mark);
  meter_.spend(ticks);
  return w;
}

// As in Li's program, a clause counts once for each literal that it loses while it keeps two, even
// if the propagation also satisfies it.
double SatzBrancher::count_shortened() const {
  return static_cast<double>(std::ranges::count_if(
      propagator_.shortened(), [&](uint32_t index) { return clauses_.is_open(index); }));
}

double SatzBrancher::weigh_shortened() const {
  double sum = 0;
  for (const uint32_t index : propagator_.shortened()) {
    const Clause clause = propagator_.formula()[index];
    if (!clauses_.is_open(index) || propagator_.is_satisfied(clause)) continue;
    size_t length = 0;
    uint64_t resolvable = 0;
    for (const Lit lit : clause) {
      if (!propagator_.is_free(lit)) continue;
      ++length;
      resolvable += clauses_.presence(~lit).weight;
    }
    sum += static_cast<double>(resolvable) * NodeClauses::weight_of(length);
  }
  return sum;
}

OptionTable satz_options(int64_t depth) {
  return {count_option("depth", depth, 0, 16, "the tree is first cut into subtrees at this depth"),
          flag_option("resolvents", true, "add resolvents of up to three literals first")};
}

Formula satz_formula(Context& context) {
  if (!context.options.flag("resolvents")) return context.formula;
  return with_short_resolvents(context.formula, context.meter, context.proof);
}

TreeSearch::BrancherFactory satz_brancher(Meter& meter) {
  return [&meter](const Formula& formula, PathProof& proof) {
    return std::make_unique<SatzBrancher>(formula, meter, proof);
  };
}

EngineKind satz_kind() {
  return {
      "satz",
      "Satz: DPLL with unit propagation look-ahead",
      Family::Tree,
      satz_options(0),
      make_satz,
      {.complete = always,
       .footprint = takes<Footprint{.per_literal = 11, .per_clause = 26, .per_variable = 100}>}};
}

}  // namespace posse
