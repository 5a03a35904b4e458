#pragma once

#include "cli/commands.hpp"
#include "portfolio/rank.hpp"

namespace posse {

struct RunSummary {
  const SolveCommand& command;
  /// Null if the run ended while the input was being read.
  const Input* input;
  const RunResult& result;
  uint32_t ranks;
  double seconds;
  std::optional<uint32_t> best_falsified;
};

/// The winning engine's report, unless the answer is unknown.
const EngineReport* winner_of(const RunResult& result);

/// The JSON report, schema 1. docs/formats.md describes it.
std::string json_report(const RunSummary& summary);

}  // namespace posse
