// Static symmetry breaking (Crawford et al.; Aloul et al.): of the assignments that a symmetry
// maps to each other, only the lexicographically least is allowed. CDCL searches the rest.
//
// These clauses keep a model but are not consequences, so the engine exports nothing. It may
// import, since a consequence of the input holds in every model that is left. After preprocessing,
// a model that is left may need repair before it satisfies the imports. The repair must not break
// the added clauses, so a symmetry that moves a variable of `Context::repaired` is not used.
//
// Under a proof it adds the clauses of orbit_cuts.hpp instead, and imports nothing.
#include <algorithm>

#include "searches/structure/kinds.hpp"
#include "searches/structure/orbit_cuts.hpp"
#include "session/cdcl_search.hpp"

namespace posse {
namespace {

/// Adds "the assignment is at most its image", in the order of the variables, for the first few
/// that `symmetry` moves. Each new variable says that the two agree so far.
void add_lex_leader(const Symmetry& symmetry, Var& variables, ClauseList& clauses) {
  constexpr size_t kLongestChain = 50;
  std::vector<Lit> unless;
  const auto add = [&](Lit first, Lit second) {
    clauses.literals.insert(clauses.literals.end(), unless.begin(), unless.end());
    clauses.add({first, second});
  };
  size_t links = 0;
  for (const auto& [var, image] : symmetry) {
    const Lit lit(var, true);
    // The second half of a swap agrees whenever the first does.
    const auto partner = std::ranges::lower_bound(symmetry, std::pair(image.var(), Lit()));
    if (image.var() < var && partner->second == lit.negated_if(!image.positive())) continue;
    add(~lit, image);
    if (image == ~lit || ++links == kLongestChain) return;
    const Lit agree(variables++, true);
    add(~lit, agree);
    add(image, agree);
    unless = {~agree};
  }
}

bool moves_any(const Symmetry& symmetry, std::span<const Var> ascending) {
  return std::ranges::any_of(symmetry, [&](const auto& move) {
    return std::ranges::binary_search(ascending, move.first);
  });
}

class SymmetryEngine final : public Engine {
 public:
  explicit SymmetryEngine(Context& context) : context_(context) {}

  Outcome search() override {
    std::optional<SymmetryProof> proof;
    if (context_.proof != nullptr)
      proof.emplace(*context_.proof, context_.formula.variables(), context_.meter);
    const ClauseList breakers = proof ? proved_cuts(*proof) : lex_leader_clauses();
    if (breakers.empty() && !context_.options.flag("complete")) return Outcome::Exhausted;
    // Breaking symmetries either ends the search almost at once, or helps little.
    context_.rating = {.value = kTopRating, .until_age = context_.age + 0.03};
    if (breakers.empty()) return make_cdcl(context_, {})->search();
    Context closed = context_.closed(context_.formula);
    return make_cdcl(closed, breakers, proof ? &*proof : nullptr)->search();
  }

 private:
  ClauseList proved_cuts(SymmetryProof& proof) {
    OrbitCuts cuts = cut_orbits(context_.formula, proof, context_.meter, budget_);
    context_.counters.iterations += cuts.symmetries;
    return std::move(cuts.clauses);
  }

  ClauseList lex_leader_clauses() {
    ClauseList clauses;
    Var variables = context_.formula.variables();
    for (const Symmetry& symmetry : find_symmetries(context_.formula, context_.meter, budget_)) {
      if (moves_any(symmetry, context_.repaired)) continue;
      add_lex_leader(symmetry, variables, clauses);
      ++context_.counters.iterations;
    }
    return clauses;
  }

  Context& context_;
  Ticks budget_ = to_ticks(context_.options.real("budget"));
};

}  // namespace

EngineKind symmetry_kind() {
  const OptionTable own = {
      real_option("budget", 1, 0, 1e6, "seconds of work to look for symmetries"),
      flag_option("complete", true, "search even if there is none; false: give up")};
  return {
      "symmetry",
      "CDCL with symmetry-breaking clauses",
      Family::Structure,
      own + cdcl_options(),
      make_engine<SymmetryEngine>,
      {.complete = [](const Options& options) { return options.flag("complete"); },
       .forgets = always,
       .prefers_original = true,
       .diversify = scatter_later_engines,
       .footprint = takes<kCdclFootprint>,
       .proof_limits = {{"symmetry's lex-leader clauses"}},
       .extension_limits = {{"symmetry breaking", "budget", 0.0}, {"factor", "factor", false}}}};
}

}  // namespace posse
