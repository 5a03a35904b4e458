#pragma once

// Whether the tasks of a launcher are the ranks of one run, or a farm in which each has its own.

#include "mpi/invocation.hpp"

namespace posse {

struct Participation {
  enum class Kind {
    /// This process does what it was called for, without MPI.
    Alone,
    /// Another task does that, and needs no help.
    Spare,
    /// It starts MPI as a rank of one run.
    Joined,
    /// It starts MPI, and is such a rank if the tasks of all hosts turn out to agree.
    Tentative,
    /// The tasks are meant to be one run, but their launcher gives MPI no way to join them.
    Stranded,
  };

  /// For a program with the command line `words`. Unless it `searches`, it has no use for other
  /// ranks. This may wait for the other tasks of the host, and print a warning.
  static Participation decide(const std::vector<std::string>& words, bool searches);

  Kind kind = Kind::Alone;
  /// For Tentative.
  Invocation invocation = {};
};

/// Whether POSSE_ALONE is set.
bool told_to_run_alone();

/// How long a task waits for the others of its host.
double seconds_to_join();

}  // namespace posse
