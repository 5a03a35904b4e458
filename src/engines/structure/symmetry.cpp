#include "engines/structure/symmetry.hpp"

#include <algorithm>

#include "cnf/reduction.hpp"
#include "engines/structure/automorphisms.hpp"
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
    const ClauseList breakers = breaking_clauses();
    if (breakers.empty() && !context_.options.flag("complete")) return Outcome::Exhausted;
    // Breaking symmetries either ends the search almost at once, or helps little.
    context_.promise = {.value = kFullPromise, .until_age = context_.age + 0.03};
    return make_cdcl(context_, breakers)->search();
  }

 private:
  ClauseList breaking_clauses() {
    // Variables that occur nowhere would be symmetries of no use.
    const Reduction compact(context_.formula, {});
    std::vector<Var> outer;
    for (Var var = 0; var < context_.formula.variables(); ++var) {
      if (compact.inner(Lit(var, true))) outer.push_back(var);
    }
    ClauseList clauses;
    Var variables = context_.formula.variables();
    for (Symmetry& symmetry : find_symmetries(compact.formula(), context_.meter,
                                              to_ticks(context_.options.real("budget")))) {
      for (auto& [var, image] : symmetry) {
        var = outer[var];
        image = Lit(outer[image.var()], image.positive());
      }
      if (moves_any(symmetry, context_.repaired)) continue;
      add_lex_leader(symmetry, variables, clauses);
      ++context_.counters.iterations;
    }
    return clauses;
  }

  Context& context_;
};

}  // namespace

EngineKind symmetry_kind() {
  const OptionTable own = {
      real_option("budget", 1, 0, 1e6, "seconds of work to look for symmetries"),
      flag_option("complete", true, "search even if there is none; false: give up")};
  return {"symmetry",
          "CDCL with symmetry-breaking clauses",
          Family::Structure,
          own + cdcl_options(),
          make_engine<SymmetryEngine>,
          {.complete = [](const Options& options) { return options.flag("complete"); },
           .forgets = always,
           .prefers_original = true,
           .diversify = scatter_later_engines,
           .footprint = takes<kCdclFootprint>}};
}

}  // namespace posse
