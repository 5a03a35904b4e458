#include "engines/tree/satz.hpp"

#include <algorithm>
#include <array>

#include "dpll/tree_search.hpp"
#include "engines/tree/resolvents.hpp"

namespace posse {
namespace {

constexpr size_t kEnoughCandidates = 10;

float clause_weight(size_t length) {
  constexpr std::array<float, 8> kWeights{0, 0, 5, 1, 0.2F, 0.04F, 0.008F, 0.0016F};
  return kWeights[std::min(length, kWeights.size() - 1)];
}

class Satz final : public TreeSearch {
 public:
  explicit Satz(Context& context)
      : TreeSearch(context, satz_formula(context), context.options.count("depth")) {}

 private:
  std::unique_ptr<Brancher> make_brancher(const Formula& formula) override {
    return std::make_unique<SatzBrancher>(formula, context_.meter, proof_);
  }
};

}  // namespace

SatzBrancher::SatzBrancher(const Formula& formula, Meter& meter, PathProof& proof)
    : PathBrancher(formula, meter), proof_(proof), presence_(formula.variables()) {}

Choice SatzBrancher::examine(size_t /*depth*/, size_t /*kept*/) {
  for (;;) {
    propagator_.residual(residual_);
    if (residual_.empty()) return Choice::model();
    weigh_literals();
    select_candidates();

    if (const auto choice = examine_candidates()) return *choice;
  }
}

std::optional<Choice> SatzBrancher::examine_candidates() {
  double best_score = -1;
  Lit best;
  for (const Var var : candidates_) {
    const Lit lit(var, true);
    if (!propagator_.is_free(lit)) continue;
    const auto positive = look_ahead(lit);
    const auto negative = positive ? look_ahead(~lit) : std::nullopt;
    if (!positive || !negative) {
      proof_.note({positive ? lit : ~lit});
      if (!propagator_.assign(positive ? lit : ~lit)) return Choice::conflict();
      continue;
    }
    const double score = 1024 * *positive * *negative + *positive + *negative;
    if (score <= best_score) continue;
    best_score = score;
    best = *positive <= *negative ? lit : ~lit;
  }
  if (best_score >= 0 && propagator_.is_free(best)) return Choice::branch(best);
  return std::nullopt;
}

void SatzBrancher::weigh_literals() {
  presence_.fill({});
  for (const Clause clause : residual_) {
    for (const Lit lit : clause) {
      presence_[lit].binaries += clause.size() == 2 ? 1 : 0;
      presence_[lit].weight += clause_weight(clause.size());
    }
  }
  meter_.spend(8 * size_t{propagator_.formula().variables()} + 3 * residual_.literals.size());
}

void SatzBrancher::select_candidates() {
  for (const uint32_t least_binaries : {4U, 3U, 0U}) {
    candidates_.clear();
    for (Var var = 0; var < propagator_.formula().variables(); ++var) {
      const Presence& positive = presence_[Lit(var, true)];
      const Presence& negative = presence_[Lit(var, false)];
      const bool selected = least_binaries == 0
                                ? positive.weight + negative.weight > 0
                                : positive.binaries > 0 && negative.binaries > 0 &&
                                      positive.binaries + negative.binaries >= least_binaries;
      if (selected) candidates_.push_back(var);
    }
    if (candidates_.size() >= kEnoughCandidates) return;
  }
}

std::optional<double> SatzBrancher::look_ahead(Lit lit) {
  const size_t mark = propagator_.trail().size();
  std::optional<double> weight;
  if (propagator_.assign(lit)) {
    weight = 0;
    for (const uint32_t index : propagator_.shortened()) {
      const Clause clause = propagator_.formula()[index];
      if (propagator_.is_satisfied(clause)) continue;
      size_t length = 0;
      float resolvable = 0.01F;  // the clauses that the shortened one could resolve with
      for (const Lit other : clause) {
        if (!propagator_.is_free(other)) continue;
        ++length;
        resolvable += presence_[~other].weight;
      }
      *weight += resolvable * clause_weight(length);
    }
  }
  const Ticks ticks = 14 * propagator_.shortened().size() + propagator_.take_ticks();
  propagator_.undo(mark);
  meter_.spend(ticks);
  return weight;
}

OptionTable satz_options(int64_t depth) {
  return {count_option("depth", depth, 0, 16, "the tree is first cut into subtrees at this depth"),
          flag_option("resolvents", true, "add resolvents of up to three literals first")};
}

Formula satz_formula(Context& context) {
  if (!context.options.flag("resolvents")) return context.formula;
  return with_short_resolvents(context.formula, context.meter, context.proof);
}

EngineKind satz_kind() {
  return {
      "satz",
      "Satz: DPLL with unit propagation look-ahead",
      Family::Tree,
      satz_options(0),
      make_engine<Satz>,
      {.complete = always,
       .footprint = takes<Footprint{.per_literal = 11, .per_clause = 26, .per_variable = 100}>}};
}

}  // namespace posse
