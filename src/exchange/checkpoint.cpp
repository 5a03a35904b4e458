#include "exchange/checkpoint.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <cassert>

namespace posse {
namespace {

Formula formula_of_snapshot(const Snapshot& snapshot, std::span<const Lit> assumptions) {
  ClauseList units;
  for (const Lit lit : snapshot.fixed) units.add({lit});
  for (const Lit lit : assumptions) units.add({lit});
  assert(snapshot.irredundant.variables() == snapshot.variables());
  return extended(snapshot.irredundant, units);
}

Simplification simplified_further(const Simplification& before, const Snapshot& snapshot,
                                  std::span<const Lit> assumptions) {
  ClauseList stack;
  stack.add_all(before.removed);
  stack.add_all(snapshot.removed);
  std::vector<Var> added(before.added.begin(), before.added.end());
  added.insert(added.end(), snapshot.added.begin(), snapshot.added.end());
  return {formula_of_snapshot(snapshot, assumptions),
          {snapshot.variables(), std::move(stack)},
          ConstArray(std::move(added))};
}

/// The added variables get the snapshot's best phases.
Elite carried_over(const Elite& elite, const Snapshot& snapshot, const Formula& formula) {
  Assignment values = elite.unpack();
  assert(values.size() == snapshot.user_variables);
  values.resize(snapshot.variables());
  for (const Snapshot::Active& variable : snapshot.active) {
    if (variable.var >= snapshot.user_variables) values[variable.var] = variable.phases >> 2;
  }
  for (const Lit lit : snapshot.fixed) make_true(values, lit);
  return Elite::pack(elite.origin, count_falsified(formula, values), values);
}

}  // namespace

Assignment Simplification::to_input(Assignment values) const {
  assert(values.size() == formula.variables());
  for (uint32_t i = removed.size(); i-- > 0;) {
    if (!satisfies(values, removed[i])) make_true(values, removed[i][0]);
  }
  values.resize(formula.variables() - added.size());
  return values;
}

/// The new formula is the old one with the removed variables quantified away. So a clause without
/// those still follows from it, and only such may stay: an engine that prunes by symmetry or
/// autarky could be misled by any other. The open cubes may name removed variables, which are free
/// in the new formula. That repeats some work, and loses no model.
bool adopt_snapshot(Checkpoint& checkpoint, std::span<const Lit> assumptions) {
  Handover& state = checkpoint.state;
  if (!state.search || state.search->needs_formula) return false;
  const Snapshot& snapshot = *state.search;
  std::vector<uint8_t> is_left(snapshot.variables());
  for (const Snapshot::Active& variable : snapshot.active) is_left[variable.var] = 1;
  for (const Lit lit : snapshot.fixed) is_left[lit.var()] = 1;
  const auto stays = [&](Lit lit) { return is_left[lit.var()] != 0; };
  if (!std::ranges::all_of(assumptions, stays)) return false;

  Simplification simplification = simplified_further(
      checkpoint.simplification.value_or(Simplification()), snapshot, assumptions);
  Handover next{.open = state.open,
                .search = Snapshot{.user_variables = snapshot.variables(),
                                   .active = snapshot.active,
                                   .fixed = snapshot.fixed,
                                   .irredundant = {snapshot.variables(), {}},
                                   .learned = snapshot.learned,
                                   .merits = snapshot.merits,
                                   .removed = {snapshot.variables(), {}},
                                   .schedule = snapshot.schedule,
                                   .needs_formula = true}};
  for (const Clause clause : state.clauses) {
    if (std::ranges::all_of(clause, stays)) next.clauses.add(clause);
  }
  for (const Elite& elite : state.elites)
    next.elites.push_back(carried_over(elite, snapshot, simplification.formula));
  std::ranges::stable_sort(next.elites, {}, &Elite::falsified);
  assert(!next.search->flaw());
  state = std::move(next);
  checkpoint.simplification = std::move(simplification);
  return true;
}

uint32_t crc_of(std::string_view bytes, uint32_t before) {
  // zlib takes a null pointer as a request for its initial value.
  if (bytes.empty()) return before;
  return static_cast<uint32_t>(
      crc32_z(before, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

std::string summary_of(const Checkpoint& checkpoint) {
  const Handover& state = checkpoint.state;
  std::string text =
      state.is_refuted()
          ? "the finished refutation"
          : fmt::format("{} clauses, {} assignments, {} open subtrees", state.clauses.size(),
                        state.elites.size(), state.open.size());
  if (const auto& simplified = checkpoint.simplification)
    text += fmt::format(", a simplified formula of {} clauses", simplified->formula.size());
  if (state.search) {
    text += fmt::format(", CDCL with {} variables and {} learned clauses",
                        state.search->active.size(), state.search->learned.size());
  }
  if (checkpoint.proof) text += fmt::format(", {} bytes of proof", checkpoint.proof->bytes);
  return text;
}

}  // namespace posse
