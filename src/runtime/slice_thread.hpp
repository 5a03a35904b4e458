#pragma once

#include "base/background.hpp"
#include "base/clock.hpp"

namespace posse {

/// Where a rank's slices run. On a large formula a single step, such as building a table, can take
/// seconds. There it is a second thread, while the first waits and can still end the run on time.
/// Only one of the two works at any moment.
class SliceThread {
 public:
  explicit SliceThread(bool is_separate) : is_separate_(is_separate) {}

  bool is_separate() const { return is_separate_; }

  /// Unless the thread is separate, `task` has ended when this returns.
  template <class Task>
  void start(Task task) {
    if (!is_separate_) return task();
    background_.start([this, task = std::move(task)] {
      const double before = cpu_seconds();
      task();
      task_seconds_ = cpu_seconds() - before;
    });
  }

  /// Whether the task has ended within `seconds`. Rethrows what it threw, once.
  bool wait(double seconds) {
    if (!background_.wait(seconds)) return false;
    seconds_ += std::exchange(task_seconds_, 0);
    return true;
  }

  /// The CPU time of the second thread.
  double seconds() const { return seconds_; }

 private:
  bool is_separate_;
  double task_seconds_ = 0;
  double seconds_ = 0;
  Background background_;
};

}  // namespace posse
