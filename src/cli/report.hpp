#pragma once

#include "cli/preparation.hpp"
#include "portfolio/rank.hpp"

namespace posse {

struct RunSummary {
  const SolveCommand& command;
  /// Null if the run ended while the input was being read.
  const Preparation* prepared;
  const RunResult& result;
  uint32_t ranks;
  double seconds;
  bool proof_written;
};

/// The clauses that the best assignment leaves false, once the input is read.
std::optional<uint32_t> best_falsified(const RunSummary& summary);

/// The winning engine's report, unless the answer is unknown.
const EngineReport* winner_of(const RunResult& result);

/// The JSON report, schema 1. docs/formats.md describes it.
std::string json_report(const RunSummary& summary);

}  // namespace posse
