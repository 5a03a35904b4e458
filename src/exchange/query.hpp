// What rank 0 tells all others between the runs of a series.
#pragma once

#include "engine/question.hpp"
#include "exchange/messages.hpp"

namespace posse {

/// All ranks are to search.
struct Query {
  /// The clauses since the last Query, and the variables in all.
  ClauseList clauses;
  Var variables = 0;
  Question question;
};

/// A Verdict is an answer for callers on the other ranks. Nothing means that the series is over.
using Announcement = std::optional<std::variant<Query, Verdict>>;

}  // namespace posse
