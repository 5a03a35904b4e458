#pragma once

#include <functional>
#include <memory>

namespace posse {

/// A function that runs on a stack of its own, on the caller's thread, and can pause anywhere.
/// It lets a search read like its paper's nested loops, and lets a library search be paused
/// without being restarted.
///
/// It must stay on one thread, since the body may pause while it relies on thread-local state.
class Fiber {
 public:
  explicit Fiber(std::function<void()> body);
  Fiber(const Fiber&) = delete;
  Fiber& operator=(const Fiber&) = delete;
  /// The body must have finished, or never have started.
  ~Fiber();

  /// Runs the body until it pauses or returns. Rethrows what it throws. A body that has
  /// returned begins again.
  void resume();
  /// For the body: goes back to the caller of `resume`.
  void pause();
  /// Whether the body has started and not yet returned.
  bool paused() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace posse
