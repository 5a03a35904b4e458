#include "exchange/evidence.hpp"

#include <algorithm>

namespace posse {

std::string_view name_of(Approach approach) {
  constexpr ByApproach<std::string_view> kNames{
      {"cdcl", "novelty", "paws", "fold", "ddfw", "probsat", "survey", "cubes", "lookahead"}};
  return kNames[approach];
}

Evidence merge(Evidence first, const Evidence& second) {
  first.running += second.running;
  first.stopped += second.stopped;
  first.seconds += second.seconds;
  first.falsified = std::min(first.falsified, second.falsified);
  first.rating = std::max(first.rating, second.rating);
  first.conflicts += second.conflicts;
  first.glue_sum += second.glue_sum;
  return first;
}

}  // namespace posse
