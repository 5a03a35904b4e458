// What a rank reports when its search has ended.
#pragma once

#include "runtime/slicer.hpp"

namespace posse {

/// The engines' part. A slice may still be under way.
FinalReport report_of_engines(const Job& job, RankEngines& engines, Slicer& slicer,
                              bool wants_best);

/// Adds what must not be lost of a digest that never went up.
void salvage(const Job& job, Digest unsent, FinalReport& report);

}  // namespace posse
