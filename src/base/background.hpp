#pragma once

#include <functional>
#include <memory>

namespace posse {

/// A second thread for one task at a time. It is for work that cannot be paused and may take
/// seconds, so that the first thread can go on watching the clock, signals and messages.
class Background {
 public:
  Background();
  /// Waits for the task.
  ~Background();

  /// The last task must have ended. The thread starts with the first one.
  void start(std::function<void()> task);
  /// Whether the task has ended within `seconds`. Rethrows what it threw, once.
  bool wait(double seconds);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace posse
