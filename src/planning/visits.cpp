#include "planning/visits.hpp"

namespace posse {

void admit_visitors(std::span<const Claim> claims, double elapsed,
                    std::optional<size_t> standing_in, std::vector<double>& weights) {
  const auto visits = [&](size_t i) {
    const auto& [time, history] = claims[i];
    // A search that has lost its part must still end its visit, or it would keep its memory.
    const bool must_leave = history.runnable && history.visit_end && leaves_after_visit(time);
    return (weights[i] > 0 || must_leave) && i != standing_in && is_visitor(claims[i]);
  };
  const auto earned = [&](size_t i) {
    return (claims[i].time.pooled ? claims[i].history.part : weights[i]) * elapsed;
  };
  // One that was a main engine has saved nothing, and spends its visit at the pace of its part.
  const auto spends_savings = [&](size_t i) {
    return is_visiting(claims[i]) && claims[i].history.age < earned(i);
  };
  bool is_taken = false;
  for (size_t i = 0; i < claims.size(); ++i) is_taken |= visits(i) && spends_savings(i);
  for (size_t i = 0; i < claims.size(); ++i) {
    if (!visits(i)) continue;
    if (spends_savings(i) || weights[i] == 0)
      weights[i] = kVisitWeight;
    else if (!claims[i].history.visit_end)
      weights[i] = !is_taken && earned(i) >= seconds_of_visits(claims[i]) ? kVisitWeight : 0;
  }
}

}  // namespace posse
