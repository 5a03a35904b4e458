#include "exchange/evidence.hpp"

#include <algorithm>

namespace posse {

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

ByApproach<Evidence> merge(ByApproach<Evidence> first, const ByApproach<Evidence>& second) {
  for (size_t i = 0; i < kMostApproaches; ++i)
    first.items[i] = merge(first.items[i], second.items[i]);
  return first;
}

}  // namespace posse
