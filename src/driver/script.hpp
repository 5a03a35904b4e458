// A Problem that is more than one plain run, played on a Series: the queries of `p inccnf`,
// assumptions, and lists of models.
#pragma once

#include "driver/client.hpp"
#include "driver/series.hpp"

namespace posse {

struct ScriptResult {
  uint64_t count(Status status) const { return answers.contains(status) ? answers.at(status) : 0; }
  uint64_t queries() const {
    return count(Status::Satisfiable) + count(Status::Unsatisfiable) + count(Status::Unknown);
  }

  /// The verdict, the winner and the best assignment are those of the query that decides the
  /// status.
  RunResult run;
  /// How many queries had each Status.
  std::map<Status, uint64_t> answers = {};
  /// How many woke the portfolio for their answer.
  uint64_t woken = 0;
  uint64_t models = 0;
  /// Why some models may be missing; empty if none is.
  std::string incomplete = {};
};

/// Thrown through a QueryFeed to stop waiting for it.
struct ReadingStopped {
  std::string reason;
};

/// On rank 0. It tells `client` of each answer and model, and stops at a verdict that has failed.
/// If the input has a feed, that is held to `reading_limit`, and `problem` ends up with all that
/// was read from it.
ScriptResult play(const Request& request, Problem& problem, Series& series, Client& client,
                  const MemoryLimit& reading_limit);

}  // namespace posse
