// On a large formula every engine's tables take much memory, and most engines have a tiny part of
// their rank. Such a *visitor* saves its part up and spends it in one visit, while the other
// visitors wait. A search is freed when its visit ends, so a rank holds one of them at a time.
#pragma once

#include <cmath>

#include "planning/time_policy.hpp"

namespace posse {

/// The first visit lasts for a set-up and a descent, and each later one as long as all before it.
constexpr double kSetupsInFirstVisit = 5;

/// Beside 1 for the rank's main engines.
constexpr double kVisitWeight = 1;

/// Whether the engine comes only for visits, as long as it keeps its part and stands in for none.
inline bool is_visitor(const Claim& claim) {
  return claim.time.visit > 0 && (!claim.time.pooled || claim.history.part < kLeastMainPart);
}

/// Of its visits so far and the next. Its part must have earned them before it comes.
inline double seconds_of_visits(const Claim& claim) {
  return claim.time.visit * std::exp2(claim.history.visits);
}

/// The age at which a visit would end that began now.
inline double end_of_next_visit(const Claim& claim) {
  return claim.history.age + std::max(claim.time.visit, seconds_of_visits(claim) / 2);
}

inline bool is_visiting(const Claim& claim) {
  return claim.history.age < claim.history.visit_end.value_or(0);
}

/// An analysis or a tree search would lose its work, so it stays after its first visit.
inline bool leaves_after_visit(const TimeShare& time) {
  return !time.pooled ||
         !(is_analysis(time.pooled->approach) || divides_tree(time.pooled->approach));
}

/// Of the engines that have `weights`, a visitor that is away comes once it has saved up for its
/// visit, and no other is on one.
void admit_visitors(std::span<const Claim> claims, double elapsed,
                    std::optional<size_t> standing_in, std::vector<double>& weights);

}  // namespace posse
