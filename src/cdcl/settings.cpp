#include "cdcl/settings.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace posse::cdcl {
namespace {

constexpr std::array<std::string_view, 3> kModeNames{"both", "stable", "focused"};

template <size_t Size>
constexpr std::array<char, Size> with_dashes(std::array<char, Size> name) {
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

/// Calls `visit(option, member, help)`. A table of options does not own its names, so they are
/// static.
template <class Visit>
void for_each_setting(Settings& settings, const Visit& visit) {
#define POSSE_VISIT(Type, name, initial, help)                             \
  static constexpr auto name##_option = with_dashes(std::to_array(#name)); \
  visit(name##_option.data(), settings.name, help);
  POSSE_CDCL_SETTINGS(POSSE_VISIT)
#undef POSSE_VISIT
}

}  // namespace

OptionTable setting_options() {
  OptionTable table{choice_option("mode", {kModeNames.begin(), kModeNames.end()}, "both",
                                  "few restarts, many, or each in turn")};
  Settings defaults;
  for_each_setting(defaults, [&]<class T>(std::string_view name, T initial, std::string_view help) {
    if constexpr (std::is_same_v<T, bool>)
      table.push_back(flag_option(name, initial, help));
    else if constexpr (std::is_same_v<T, uint64_t>)
      table.push_back(count_option(name, static_cast<int64_t>(initial), 1, 1e9, help));
    else
      table.push_back(real_option(name, initial, 0, 100, help));
  });
  return table;
}

Settings without_simplification(Settings settings) {
  settings.eliminate = settings.subsume = settings.vivify = settings.substitute = false;
  settings.backbone = settings.transitive = settings.congruence = settings.sweep = false;
  settings.circuit = settings.factor = false;
  return settings;
}

Settings with_rewriting(Settings settings, double factor) {
  if (factor == 0) {
    settings.eliminate = settings.factor = settings.congruence = false;
    settings.circuit = settings.sweep = false;
    return settings;
  }
  const double root = std::sqrt(factor);
  for (double* effort :
       {&settings.eliminate_effort, &settings.factor_effort, &settings.congruence_effort,
        &settings.circuit_effort, &settings.sweep_effort})
    *effort *= root;
  for (uint64_t* interval : {&settings.probe_interval, &settings.eliminate_interval})
    *interval = static_cast<uint64_t>(std::ceil(static_cast<double>(*interval) / root));
  return settings;
}

Settings settings_from(const Options& options, uint64_t seed) {
  Settings settings;
  settings.seed = seed;
  settings.modes = static_cast<Modes>(std::ranges::find(kModeNames, options.choice("mode")) -
                                      kModeNames.begin());
  for_each_setting(settings, [&]<class T>(std::string_view name, T& value, std::string_view) {
    if constexpr (std::is_same_v<T, uint64_t>)
      value = options.count(name);
    else
      value = std::get<T>(options[name]);
  });
  return settings;
}

}  // namespace posse::cdcl
