#include "snapshot/snapshot.hpp"

#include <algorithm>

namespace posse {
namespace {

bool is_in_range(const Snapshot::Active& variable) {
  constexpr uint32_t kPhaseBits = 3;
  constexpr uint32_t kDueBits = 5;
  return variable.phases >> kPhaseBits == 0 && variable.due >> kDueBits == 0 &&
         variable.score >= 0 && variable.score <= Snapshot::Active::kHighestScore;
}

bool is_in_range(const Snapshot::Merit& merit) {
  return merit.glue <= Snapshot::Merit::kHighestGlue && merit.used <= Snapshot::Merit::kJustUsed;
}

/// `stays` tells the literals of active and fixed variables.
template <class Stays>
std::optional<std::string> flaw_in_removals(const Snapshot& snapshot, const Stays& stays) {
  std::vector<uint8_t> gone(snapshot.variables());
  for (const Clause clause : snapshot.removed) {
    if (clause.empty() || stays(clause[0])) return "a removed clause has no witness";
    for (const Lit lit : clause) {
      if (lit.var() >= gone.size() || (gone[lit.var()] != 0 && lit.var() != clause[0].var()))
        return "the removed clauses are out of order";
    }
    gone[clause[0].var()] = 1;
  }
  for (const auto& [var, image] : snapshot.replacements) {
    if (var >= gone.size() || std::exchange(gone[var], 0) == 0 || !stays(image))
      return "a replacement does not fit";
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> Snapshot::flaw() const {
  std::vector<uint8_t> listed(variables());
  const auto list = [&](Var var) {
    return var < listed.size() && std::exchange(listed[var], 1) == 0;
  };
  const auto stays = [&](Lit lit) { return lit.var() < listed.size() && listed[lit.var()] != 0; };
  if (!std::ranges::all_of(active, list, &Active::var) ||
      !std::ranges::all_of(fixed, list, &Lit::var))
    return "a variable is unknown, or listed twice";
  if (!std::ranges::all_of(active, [](const Active& one) { return is_in_range(one); }) ||
      !std::ranges::all_of(merits, [](const Merit& one) { return is_in_range(one); }) ||
      merits.size() != learned.size())
    return "a score, phase or glue is out of range";
  for (const Formula* clauses : {&irredundant, &learned}) {
    if (!std::ranges::all_of(clauses->literals(), stays)) return "a clause has a removed variable";
    for (const Clause clause : *clauses) {
      if (clause.size() < 2) return "a clause is too short";
    }
  }
  if (needs_formula && irredundant.size() + removed.size() + added.size() > 0)
    return "it both takes the formula and has one of its own";
  return flaw_in_removals(*this, stays);
}

}  // namespace posse
