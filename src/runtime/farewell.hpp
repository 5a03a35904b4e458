// What a rank reports when its search has ended.
#pragma once

#include "runtime/slicer.hpp"

namespace posse {

/// The engines' part. A slice may still be under way.
Farewell farewell_of_engines(const Job& job, Seats& seats, Slicer& slicer, bool wants_best);

/// Adds what must not be lost of a digest that never went up.
void salvage(const Job& job, Digest unsent, Farewell& farewell);

}  // namespace posse
