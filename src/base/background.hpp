#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>

namespace posse {

/// A second thread for one task at a time. It is for work that cannot be paused and may take
/// seconds, so that the first thread can go on watching the clock, signals and messages.
class Background {
 public:
  /// Waits for the task.
  ~Background();

  /// The last task must have ended. The thread starts with the first one.
  void start(std::function<void()> task);
  /// Whether the task has ended within `seconds`. Rethrows what it threw, once.
  bool wait(double seconds);

 private:
  void serve();

  std::mutex mutex_;
  std::condition_variable changed_;
  std::function<void()> task_;  // set until it has ended
  std::exception_ptr error_;
  bool closing_ = false;
  std::thread thread_;
};

}  // namespace posse
