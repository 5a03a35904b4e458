#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace posse::cdcl {

/// Each is a member of Statistics and an entry of kStatisticFields. docs/internals/cdcl.md defines
/// them.
#define POSSE_CDCL_COUNTERS(COUNTER) \
  COUNTER(conflicts)                 \
  COUNTER(decisions)                 \
  COUNTER(propagations)              \
  COUNTER(remaining_variables)       \
  COUNTER(restarts)                  \
  COUNTER(reused_levels)             \
  COUNTER(mode_switches)             \
  COUNTER(rephasings)                \
  COUNTER(walk_flips)                \
  COUNTER(lean_walks)                \
  COUNTER(reorderings)               \
  COUNTER(lucky_models)              \
  COUNTER(glue_sum)                  \
  COUNTER(size_sum)                  \
  COUNTER(level_sum)                 \
  COUNTER(minimized_literals)        \
  COUNTER(shrunk_literals)           \
  COUNTER(chronological_backtracks)  \
  COUNTER(reductions)                \
  COUNTER(reduced_clauses)           \
  COUNTER(kept_clauses)              \
  COUNTER(kept_literals)             \
  COUNTER(compactions)               \
  COUNTER(units)                     \
  COUNTER(trimmed_variables)         \
  COUNTER(eliminated_variables)      \
  COUNTER(eliminated_and_gates)      \
  COUNTER(eliminated_other_gates)    \
  COUNTER(restored_clauses)          \
  COUNTER(subsumed_clauses)          \
  COUNTER(strengthened_clauses)      \
  COUNTER(vivified_clauses)          \
  COUNTER(vivify_removed_clauses)    \
  COUNTER(substituted_variables)     \
  COUNTER(backbone_units)            \
  COUNTER(transitive_clauses)        \
  COUNTER(congruent_ands)            \
  COUNTER(congruent_xors)            \
  COUNTER(congruent_ites)            \
  COUNTER(sweep_units)               \
  COUNTER(sweep_equivalences)        \
  COUNTER(circuit_merges)            \
  COUNTER(circuit_counterexamples)   \
  COUNTER(added_variables)           \
  COUNTER(used_imports)              \
  COUNTER(steps)                     \
  COUNTER(walk_steps)                \
  COUNTER(eliminate_steps)           \
  COUNTER(subsume_steps)             \
  COUNTER(vivify_steps)              \
  COUNTER(substitute_steps)          \
  COUNTER(backbone_steps)            \
  COUNTER(congruence_steps)          \
  COUNTER(sweep_steps)               \
  COUNTER(circuit_steps)             \
  COUNTER(factor_steps)

/// What the solver has done.
struct Statistics {
#define POSSE_MEMBER(name) uint64_t name = 0;
  POSSE_CDCL_COUNTERS(POSSE_MEMBER)
#undef POSSE_MEMBER

  bool operator==(const Statistics&) const = default;
};

struct StatisticField {
  std::string_view name;
  uint64_t Statistics::*member;
};

#define POSSE_FIELD(name) {#name, &Statistics::name},
constexpr auto kStatisticFields = std::to_array<StatisticField>({POSSE_CDCL_COUNTERS(POSSE_FIELD)});
#undef POSSE_FIELD

}  // namespace posse::cdcl
