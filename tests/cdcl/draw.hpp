#pragma once

#include "case.hpp"

namespace posse::cdcl::tester {

/// The case of a seed, on every platform. Its intervals are so short that a few conflicts meet most
/// of what the solver does.
Case draw_case(uint64_t seed);

}  // namespace posse::cdcl::tester
