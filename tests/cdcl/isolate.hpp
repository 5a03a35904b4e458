// Runs work in a child process, so that a failed assertion, a crash or an endless loop is a result
// like any other.
#pragma once

#include <functional>
#include <string>

namespace posse::cdcl::tester {

struct Ending {
  /// As `waitpid` gives it. It tells an exception from each kind of signal.
  int status = 0;
  /// What the child wrote to its standard error, and the signal that ended it.
  std::string message;

  bool failed() const { return status != 0; }
  bool timed_out() const;
};

Ending isolated(const std::function<void()>& work);

/// In the child: from now on it may use the CPU for some seconds, which is ample for any one case.
void restart_watchdog();

}  // namespace posse::cdcl::tester
