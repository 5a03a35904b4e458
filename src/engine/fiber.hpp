#pragma once

#include <functional>
#include <memory>

namespace posse {

/// A function that runs on a stack of its own, on the caller's thread, and can pause anywhere.
/// It lets a search read like its paper's nested loops, and lets a library search be paused
/// without being restarted.
///
/// It may be resumed on another thread than it paused on. So the body must not pause while it
/// relies on thread-local state, such as `errno` or a library's tables, unless it holds a Pin.
class Fiber {
 public:
  /// While the body holds one, the fiber stays on its thread.
  class Pin {
   public:
    /// Does nothing if `fiber` is null.
    explicit Pin(Fiber* fiber);
    Pin(const Pin&) = delete;
    Pin& operator=(const Pin&) = delete;
    ~Pin();

   private:
    Fiber* fiber_;
  };

  explicit Fiber(std::function<void()> body);
  Fiber(const Fiber&) = delete;
  Fiber& operator=(const Fiber&) = delete;
  /// The body must have finished, or never have started.
  ~Fiber();

  /// Runs the body until it pauses or returns. Rethrows what it throws. On the wrong thread, a
  /// pinned fiber throws std::logic_error and stays paused.
  void resume();
  /// For the body: goes back to the caller of `resume`.
  void pause();
  /// Whether the body has started and not yet returned.
  bool paused() const;
  bool pinned() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace posse
