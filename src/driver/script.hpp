// A Problem that is more than one plain run, played on a Series: the queries of `p inccnf`,
// assumptions, and lists of models.
#pragma once

#include "driver/client.hpp"
#include "driver/series.hpp"

namespace posse {

struct ScriptResult {
  /// The verdict is the last query's.
  RunResult run;
  /// How many queries had each Status.
  std::map<Status, uint64_t> answers = {};
  /// How many woke the portfolio for their answer.
  uint64_t woken = 0;
  uint64_t models = 0;
  /// Why some models may be missing; empty if none is.
  std::string incomplete = {};
};

/// On rank 0. It tells `client` of each answer and model, and stops at a verdict that has failed.
ScriptResult play(const Request& request, const Problem& problem, Series& series, Client& client);

}  // namespace posse
