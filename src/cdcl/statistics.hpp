#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace posse::cdcl {

/// What the solver has done. docs/internals/cdcl.md defines each counter.
struct Statistics {
  uint64_t conflicts = 0;
  uint64_t decisions = 0;
  uint64_t propagations = 0;
  uint64_t remaining_variables = 0;
  uint64_t restarts = 0;
  uint64_t reused_levels = 0;
  uint64_t mode_switches = 0;
  uint64_t rephasings = 0;
  uint64_t walk_flips = 0;
  uint64_t lean_walks = 0;
  uint64_t reorderings = 0;
  uint64_t lucky_models = 0;
  uint64_t glue_sum = 0;
  uint64_t level_sum = 0;
  uint64_t minimized_literals = 0;
  uint64_t shrunk_literals = 0;
  uint64_t chronological_backtracks = 0;
  uint64_t reductions = 0;
  uint64_t reduced_clauses = 0;
  uint64_t compactions = 0;
  uint64_t units = 0;
  uint64_t eliminated_variables = 0;
  uint64_t eliminated_and_gates = 0;
  uint64_t eliminated_other_gates = 0;
  uint64_t restored_clauses = 0;
  uint64_t subsumed_clauses = 0;
  uint64_t strengthened_clauses = 0;
  uint64_t vivified_clauses = 0;
  uint64_t vivify_removed_clauses = 0;
  uint64_t substituted_variables = 0;
  uint64_t backbone_units = 0;
  uint64_t transitive_clauses = 0;
  uint64_t congruent_ands = 0;
  uint64_t congruent_xors = 0;
  uint64_t congruent_ites = 0;
  uint64_t sweep_units = 0;
  uint64_t sweep_equivalences = 0;
  uint64_t circuit_merges = 0;
  uint64_t circuit_counterexamples = 0;
  uint64_t added_variables = 0;
  uint64_t used_imports = 0;

  bool operator==(const Statistics&) const = default;
};

struct StatisticField {
  std::string_view name;
  uint64_t Statistics::*member;
};

constexpr auto kStatisticFields = std::to_array<StatisticField>({
    {"conflicts", &Statistics::conflicts},
    {"decisions", &Statistics::decisions},
    {"propagations", &Statistics::propagations},
    {"remaining_variables", &Statistics::remaining_variables},
    {"restarts", &Statistics::restarts},
    {"reused_levels", &Statistics::reused_levels},
    {"mode_switches", &Statistics::mode_switches},
    {"rephasings", &Statistics::rephasings},
    {"walk_flips", &Statistics::walk_flips},
    {"lean_walks", &Statistics::lean_walks},
    {"reorderings", &Statistics::reorderings},
    {"lucky_models", &Statistics::lucky_models},
    {"glue_sum", &Statistics::glue_sum},
    {"level_sum", &Statistics::level_sum},
    {"minimized_literals", &Statistics::minimized_literals},
    {"shrunk_literals", &Statistics::shrunk_literals},
    {"chronological_backtracks", &Statistics::chronological_backtracks},
    {"reductions", &Statistics::reductions},
    {"reduced_clauses", &Statistics::reduced_clauses},
    {"compactions", &Statistics::compactions},
    {"units", &Statistics::units},
    {"eliminated_variables", &Statistics::eliminated_variables},
    {"eliminated_and_gates", &Statistics::eliminated_and_gates},
    {"eliminated_other_gates", &Statistics::eliminated_other_gates},
    {"restored_clauses", &Statistics::restored_clauses},
    {"subsumed_clauses", &Statistics::subsumed_clauses},
    {"strengthened_clauses", &Statistics::strengthened_clauses},
    {"vivified_clauses", &Statistics::vivified_clauses},
    {"vivify_removed_clauses", &Statistics::vivify_removed_clauses},
    {"substituted_variables", &Statistics::substituted_variables},
    {"backbone_units", &Statistics::backbone_units},
    {"transitive_clauses", &Statistics::transitive_clauses},
    {"congruent_ands", &Statistics::congruent_ands},
    {"congruent_xors", &Statistics::congruent_xors},
    {"congruent_ites", &Statistics::congruent_ites},
    {"sweep_units", &Statistics::sweep_units},
    {"sweep_equivalences", &Statistics::sweep_equivalences},
    {"circuit_merges", &Statistics::circuit_merges},
    {"circuit_counterexamples", &Statistics::circuit_counterexamples},
    {"added_variables", &Statistics::added_variables},
    {"used_imports", &Statistics::used_imports},
});

}  // namespace posse::cdcl
