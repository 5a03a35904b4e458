#pragma once

#include "runtime/coordinator.hpp"

namespace posse {

/// For someone who has not read the manual. It leaves out the kinds of search that are not running.
std::string progress_line(const Progress& progress, double flips_per_second, bool lists_models);

}  // namespace posse
