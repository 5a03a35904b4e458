// Delta debugging (Zeller and Hildebrandt, TSE 2002) on a case's steps, options and literals.
#pragma once

#include <functional>

#include "case.hpp"

namespace posse::cdcl::tester {

/// A case that still `fails`, as `test` must, and no longer does without any one of its steps,
/// options or literals. Its variables have no gaps, if the failure allows that.
Case shrink(Case test, const std::function<bool(const Case&)>& fails);

}  // namespace posse::cdcl::tester
