#pragma once

#include "driver/driver.hpp"
#include "posse/run.hpp"

namespace posse {

/// On rank 0, after a run.
Statistics statistics_of(const Driver& driver);

}  // namespace posse
