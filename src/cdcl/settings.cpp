#include "cdcl/settings.hpp"

#include <algorithm>
#include <array>

namespace posse::cdcl {
namespace {

template <class T>
struct Field {
  std::string_view name;
  T Settings::*member;
  std::string_view help;
};

constexpr std::array<std::string_view, 3> kModeNames{"both", "stable", "focused"};

constexpr auto kFlags = std::to_array<Field<bool>>({
    {"phase", &Settings::phase, "the first value tried"},
    {"lucky", &Settings::lucky, "try a few simple assignments before the search"},
    {"minimize", &Settings::minimize, "drop implied literals from learned clauses"},
    {"shrink", &Settings::shrink, "replace a level's literals in a learned clause by one"},
    {"bump-reasons", &Settings::bump_reasons, "also favour the reasons of learned literals"},
    {"chrono", &Settings::chrono, "go back one level in place of a long jump"},
    {"reuse-trail", &Settings::reuse_trail, "keep the decisions that a restart would repeat"},
    {"target", &Settings::target, "in stable mode, follow the longest trail without a conflict"},
    {"rephase", &Settings::rephase, "in stable mode, reset the phases at times"},
    {"walk", &Settings::walk, "improve the phases by local search"},
    {"reorder", &Settings::reorder, "at times favour the variables of short clauses"},
    {"eliminate", &Settings::eliminate, "eliminate variables during the search"},
    {"definitions", &Settings::definitions, "use gates to eliminate with fewer resolvents"},
    {"subsume", &Settings::subsume, "remove subsumed clauses and strengthen others"},
    {"vivify", &Settings::vivify, "shorten clauses by propagating their negation"},
    {"substitute", &Settings::substitute, "replace equivalent literals by one of them"},
    {"backbone", &Settings::backbone, "find failed literals over the binary clauses"},
    {"transitive", &Settings::transitive, "remove binary clauses that others imply"},
    {"congruence", &Settings::congruence, "merge gates that have the same function and inputs"},
    {"sweep", &Settings::sweep, "find units and equivalences in each variable's neighbourhood"},
    {"circuit", &Settings::circuit, "recover the circuit, and merge nodes that simulate alike"},
    {"factor", &Settings::factor, "add variables where that saves clauses"},
    {"check", &Settings::check, "verify every derived clause and every model; slow"},
});

constexpr auto kCounts = std::to_array<Field<uint64_t>>({
    {"parts", &Settings::parts, "engines that divide sweeping, probing and vivifying among them"},
    {"part", &Settings::part, "which of those parts this one does first"},
    {"chrono-levels", &Settings::chrono_levels, "the longest jump that is taken whole"},
    {"mode-interval", &Settings::mode_interval, "conflicts in the first focused period"},
    {"restart-interval", &Settings::restart_interval, "fewest conflicts between stable restarts"},
    {"reduce-interval", &Settings::reduce_interval, "conflicts before the first reduction"},
    {"rephase-interval", &Settings::rephase_interval, "conflicts before the first rephasing"},
    {"reorder-interval", &Settings::reorder_interval, "conflicts before the first reordering"},
    {"probe-interval", &Settings::probe_interval, "scales the conflicts between probing rounds"},
    {"eliminate-interval", &Settings::eliminate_interval,
     "scales the conflicts between elimination rounds"},
    {"lean-walk-kib", &Settings::lean_walk_kib, "KiB of watches from which `walk` frees them"},
});

constexpr auto kEfforts = std::to_array<Field<double>>({
    {"walk-effort", &Settings::walk_effort, "work for `walk`, as a share of the search's"},
    {"eliminate-effort", &Settings::eliminate_effort, "the same for `eliminate`"},
    {"subsume-effort", &Settings::subsume_effort, "the same for `subsume`"},
    {"vivify-effort", &Settings::vivify_effort, "the same for `vivify`"},
    {"backbone-effort", &Settings::backbone_effort, "the same for `backbone`"},
    {"transitive-effort", &Settings::transitive_effort, "the same for `transitive`"},
    {"congruence-effort", &Settings::congruence_effort, "the same for `congruence`"},
    {"sweep-effort", &Settings::sweep_effort, "the same for `sweep`"},
    {"circuit-effort", &Settings::circuit_effort, "the same for `circuit`"},
    {"factor-effort", &Settings::factor_effort, "the same for `factor`"},
});

}  // namespace

OptionTable setting_options() {
  const Settings initial;
  OptionTable table{choice_option("mode", {kModeNames.begin(), kModeNames.end()}, "both",
                                  "few restarts, many, or each in turn")};
  for (const auto& [name, member, help] : kFlags)
    table.push_back(flag_option(name, initial.*member, help));
  for (const auto& [name, member, help] : kCounts)
    table.push_back(count_option(name, static_cast<int64_t>(initial.*member), 1, 1e9, help));
  for (const auto& [name, member, help] : kEfforts)
    table.push_back(real_option(name, initial.*member, 0, 100, help));
  return table;
}

Settings without_simplification(Settings settings) {
  settings.eliminate = settings.subsume = settings.vivify = settings.substitute = false;
  settings.backbone = settings.transitive = settings.congruence = settings.sweep = false;
  settings.circuit = settings.factor = false;
  return settings;
}

Settings settings_from(const Options& options, uint64_t seed) {
  Settings settings;
  settings.seed = seed;
  settings.modes = static_cast<Modes>(std::ranges::find(kModeNames, options.choice("mode")) -
                                      kModeNames.begin());
  for (const auto& field : kFlags) settings.*field.member = options.flag(field.name);
  for (const auto& field : kCounts) settings.*field.member = options.count(field.name);
  for (const auto& field : kEfforts) settings.*field.member = options.real(field.name);
  return settings;
}

}  // namespace posse::cdcl
