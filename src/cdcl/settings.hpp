#pragma once

#include "base/options.hpp"

namespace posse::cdcl {

enum class Modes { Both, Stable, Focused };

/// settings.cpp describes each field. Intervals are in conflicts, and an effort is a share of the
/// search's work.
struct Settings {
  uint64_t seed = 0;
  Modes modes = Modes::Both;
  bool phase = true;
  bool check = kChecksByDefault;

  bool lucky = true;
  bool minimize = true;
  bool shrink = true;
  bool bump_reasons = true;
  bool chrono = true;
  bool reuse_trail = true;
  bool target = true;
  bool rephase = true;
  bool walk = true;
  bool reorder = true;

  bool eliminate = true;
  bool definitions = true;
  bool subsume = true;
  bool vivify = true;
  bool substitute = true;
  bool backbone = true;
  bool transitive = false;
  bool congruence = true;
  bool sweep = true;
  bool circuit = true;
  bool factor = true;

  uint64_t part = 1;
  uint64_t parts = 1;
  uint64_t chrono_levels = 100;
  uint64_t mode_interval = 1000;
  uint64_t restart_interval = 1024;
  uint64_t reduce_interval = 1000;
  uint64_t rephase_interval = 1000;
  uint64_t reorder_interval = 10'000;
  uint64_t probe_interval = 100;
  uint64_t eliminate_interval = 500;
  uint64_t lean_walk_kib = 65'536;

  double walk_effort = 0.04;
  double eliminate_effort = 0.1;
  double subsume_effort = 0.04;
  double vivify_effort = 0.15;
  double backbone_effort = 0.02;
  double transitive_effort = 0.01;
  double congruence_effort = 0.05;
  double sweep_effort = 0.06;
  double circuit_effort = 0.05;
  double factor_effort = 0.03;

#ifdef POSSE_CHECKING
  static constexpr bool kChecksByDefault = true;
#else
  static constexpr bool kChecksByDefault = false;
#endif
};

/// An option for each field of Settings but the seed.
OptionTable setting_options();

/// `settings` with every simplification off.
Settings without_simplification(Settings settings);

Settings settings_from(const Options& options, uint64_t seed);

}  // namespace posse::cdcl
