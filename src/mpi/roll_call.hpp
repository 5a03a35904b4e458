#pragma once

// The tasks of one host find out whether they have made the same call, before any of them starts
// MPI. That start waits for every task, cannot be given up, and works only once in a task.
//
// Each appends an entry to one file. The outcome is a function of the shortest beginning of that
// file which decides it, so all come to the same one without a lock, even if one gives up just as
// the last arrives. A call that comes after that beginning has no part in the outcome.

#include "mpi/invocation.hpp"

namespace posse {

enum class Roll {
  /// They differ, or it is too late for this call to join the others.
  Apart,
  /// This task has waited in vain for the others.
  TimedOut,
  /// They agree on a search, or on a command that needs none.
  SameSearch,
  SameCommand,
  /// Only MPI can tell.
  Undecided,
};

Roll call_the_roll(const LaunchedTask& task, const Invocation& invocation, bool searches,
                   double patience_seconds);

}  // namespace posse
