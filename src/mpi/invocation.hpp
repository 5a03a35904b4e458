#pragma once

#include "mpi/launched_task.hpp"

namespace posse {

/// What a task has called a program for, as hashes that the tasks can compare.
struct Invocation {
  /// Of this process, whose command line is `words`.
  static Invocation of(const std::vector<std::string>& words, const LaunchedTask& task);

  /// Whether one run can do what both ask for.
  bool agrees_with(const Invocation& other, bool on_one_host) const;

  uint64_t program = 0;
  /// The arguments, and the files or pipes on descriptors that the input may come from. It is 0 on
  /// a rank other than 0 that has none of these, and so agrees with any.
  uint64_t request = 0;
  uint64_t folder = 0;
  /// Whether a launcher would choose that folder on a host that lacks the right one.
  bool in_fallback_folder = false;
  /// Where standard output goes; 0 if to the launcher. It has no part in the agreement, because
  /// many wrappers keep a log for each rank.
  uint64_t output = 0;
};

}  // namespace posse
