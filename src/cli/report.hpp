#pragma once

#include "cli/commands.hpp"
#include "driver/driver.hpp"

namespace posse {

struct RunSummary {
  const SolveCommand& command;
  /// After its run.
  const Driver& driver;
  uint32_t ranks;
  double seconds;
};

/// The JSON report, schema 1. docs/reference/formats.md describes it.
std::string json_report(const RunSummary& summary);

}  // namespace posse
