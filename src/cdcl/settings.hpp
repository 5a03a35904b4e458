#pragma once

#include "base/options.hpp"
#include "base/sizes.hpp"

namespace posse::cdcl {

enum class Modes { Both, Stable, Focused };

#ifdef POSSE_CHECKING
constexpr bool kChecksByDefault = true;
#else
constexpr bool kChecksByDefault = false;
#endif

/// The type, name, default and description of each member of Settings. Its option has that name,
/// with dashes. Intervals are in conflicts, and an effort is a share of the search's work.
#define POSSE_CDCL_SETTINGS(SETTING)                                                            \
  SETTING(bool, phase, true, "the first value tried")                                           \
  SETTING(bool, lucky, true, "try a few simple assignments before the search")                  \
  SETTING(bool, minimize, true, "drop implied literals from learned clauses")                   \
  SETTING(bool, shrink, true, "replace a level's literals in a learned clause by one")          \
  SETTING(bool, bump_reasons, true, "also favour the reasons of learned literals")              \
  SETTING(bool, chrono, true, "go back one level in place of a long jump")                      \
  SETTING(bool, reuse_trail, true, "keep the decisions that a restart would repeat")            \
  SETTING(bool, target, true, "in stable mode, follow the longest trail without a conflict")    \
  SETTING(bool, rephase, true, "in stable mode, reset the phases at times")                     \
  SETTING(bool, walk, true, "improve the phases by local search")                               \
  SETTING(bool, reorder, true, "at times favour the variables of short clauses")                \
  SETTING(bool, eliminate, true, "eliminate variables during the search")                       \
  SETTING(bool, definitions, true, "use gates to eliminate with fewer resolvents")              \
  SETTING(bool, subsume, true, "remove subsumed clauses and strengthen others")                 \
  SETTING(bool, vivify, true, "shorten clauses by propagating their negation")                  \
  SETTING(bool, substitute, true, "replace equivalent literals by one of them")                 \
  SETTING(bool, backbone, true, "find failed literals over the binary clauses")                 \
  SETTING(bool, transitive, false, "remove binary clauses that others imply")                   \
  SETTING(bool, congruence, true, "merge gates that have the same function and inputs")         \
  SETTING(bool, sweep, true, "find units and equivalences in each variable's neighbourhood")    \
  SETTING(bool, circuit, true, "recover the circuit, and merge nodes that simulate alike")      \
  SETTING(bool, factor, true, "add variables where that saves clauses")                         \
  SETTING(bool, check, kChecksByDefault, "verify every derived clause and every model; slow")   \
  SETTING(uint64_t, score_memory, 20, "conflicts after which a score has decayed to about 1/e") \
  SETTING(uint64_t, chrono_levels, 100, "the longest jump that is taken whole")                 \
  SETTING(uint64_t, mode_interval, 1000, "conflicts in the first focused period")               \
  SETTING(uint64_t, restart_interval, 1024, "fewest conflicts between stable restarts")         \
  SETTING(uint64_t, reduce_interval, 1000, "conflicts before the first reduction")              \
  SETTING(uint64_t, rephase_interval, 1000, "conflicts before the first rephasing")             \
  SETTING(uint64_t, reorder_interval, 10'000, "conflicts before the first reordering")          \
  SETTING(uint64_t, probe_interval, 100, "scales the conflicts between probing rounds")         \
  SETTING(uint64_t, eliminate_interval, 500, "scales the conflicts between elimination rounds") \
  SETTING(uint64_t, large_literals, kLargeFormulaLiterals,                                      \
          "literals from which it trims, and eliminates early")                                 \
  SETTING(uint64_t, lean_walk_kib, 4096, "KiB of watches from which `walk` frees them")         \
  SETTING(double, random_percent, 0, "decisions in a hundred that take a random variable")      \
  SETTING(double, walk_effort, 0.04, "work for `walk`, as a share of the search's")             \
  SETTING(double, eliminate_effort, 0.1, "the same for `eliminate`")                            \
  SETTING(double, subsume_effort, 0.04, "the same for `subsume`")                               \
  SETTING(double, vivify_effort, 0.15, "the same for `vivify`")                                 \
  SETTING(double, backbone_effort, 0.02, "the same for `backbone`")                             \
  SETTING(double, transitive_effort, 0.01, "the same for `transitive`")                         \
  SETTING(double, congruence_effort, 0.05, "the same for `congruence`")                         \
  SETTING(double, sweep_effort, 0.06, "the same for `sweep`")                                   \
  SETTING(double, circuit_effort, 0.05, "the same for `circuit`")                               \
  SETTING(double, factor_effort, 0.03, "the same for `factor`")

struct Settings {
  uint64_t seed = 0;
  Modes modes = Modes::Both;
#define POSSE_MEMBER(Type, name, initial, help) Type name = initial;
  POSSE_CDCL_SETTINGS(POSSE_MEMBER)
#undef POSSE_MEMBER
};

/// An option for each field of Settings but the seed.
OptionTable setting_options();

/// `settings` with every simplification off.
Settings without_simplification(Settings settings);

/// `settings` with `factor` times the work for the techniques that rewrite the formula, as against
/// those that shorten its clauses. They then run both longer and more often, and at 0 not at all.
Settings with_rewriting(Settings settings, double factor);

Settings settings_from(const Options& options, uint64_t seed);

}  // namespace posse::cdcl
