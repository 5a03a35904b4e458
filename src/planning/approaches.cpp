#include "planning/approaches.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "cdcl/settings.hpp"

namespace posse {
namespace {

constexpr std::array kCdclKinds{"mode=focused",
                                "mode=stable",
                                "mode=focused:phase=false",
                                "scatter=true",
                                "mode=stable:phase=false:scatter=true",
                                "mode=focused",
                                "mode=stable:scatter=true",
                                "mode=focused:scatter=true"};

/// Rank 0 rewrites the formula for all, with effort in step with their number, and the others
/// follow at the next epoch. So all have the same variables, and can use each other's clauses. The
/// first round on a small formula is not worth an epoch, and comes out alike on every rank.
std::string simplification_options(const Placement& place) {
  constexpr uint32_t kMostRewriting = 16;
  const bool is_large = place.literals > kLargeFormulaLiterals;
  // Without a simplifier a large formula takes each rank seconds, so one in four searches at once.
  const bool at_once = is_large && (place.has_simplifier ? place.rank > 0 : place.rank % 4 == 0);
  std::string options = fmt::format(":simplify={}", at_once ? 0 : 1);
  if (place.has_simplifier)
    options +=
        fmt::format(":rewriting={}", place.rank > 0 ? 0 : std::min(place.ranks, kMostRewriting));
  return options;
}

/// Between half and twice `usual`. Over the `index`, the values for different irrational `step`s
/// fill their ranges evenly and independently.
long spread_around(double usual, uint32_t index, double step) {
  return std::lround(usual / 2 * std::pow(4, std::fmod(index * step, 1)));
}

/// Ranks of the same kind differ in their pace, and a rare random decision parts even those whose
/// numbers agree.
std::string variety_options(uint32_t rank) {
  const cdcl::Settings usual;
  const auto around = [&](uint64_t value, double step) {
    return spread_around(static_cast<double>(value), rank, step);
  };
  return fmt::format(":random-percent=0.02:score-memory={}:restart-interval={}:reduce-interval={}",
                     around(usual.score_memory, std::numbers::phi),
                     around(usual.restart_interval, std::numbers::sqrt2),
                     around(usual.reduce_interval, std::numbers::sqrt3));
}

}  // namespace

std::string cdcl_variant(const Placement& place) {
  if (place.ranks == 1) return "";
  constexpr uint32_t kFirstRepeatedKind = 5;
  return std::string(":") + kCdclKinds[place.rank % kCdclKinds.size()] +
         simplification_options(place) +
         (place.varies && place.rank >= kFirstRepeatedKind ? variety_options(place.rank) : "");
}

/// A try reads the formula several times before it finds anything.
std::string symmetry_variant(const Placement& place) {
  constexpr uint64_t kLiteralsPerSecond = 300'000;
  return ":budget=" + std::to_string(1 + place.literals / kLiteralsPerSecond);
}

}  // namespace posse
