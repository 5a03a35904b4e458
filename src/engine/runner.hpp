#pragma once

#include "engine/engine.hpp"

namespace posse {

/// Runs an engine in slices. The engine is built in its first slice, and freed when it gives up.
class Runner {
 public:
  Runner(EngineFactory make, Formula formula, Options options, uint64_t seed);
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;
  ~Runner();

  /// Searches for about `slice` ticks. How work is cut into slices does not change the search.
  Outcome run(Ticks slice);

  Outcome outcome() const { return outcome_; }
  bool runnable() const {
    return outcome_ == Outcome::NotYet && (!context_.blocked || context_.subtrees.granted);
  }
  Context& context() { return context_; }
  const Context& context() const { return context_; }

  std::optional<Assignment> take_best();
  /// Ends the search as exhausted, gives its subtree back and frees the engine.
  void abandon();

 private:
  void search(const EngineFactory& make);
  void unwind();

  Fiber fiber_;
  Context context_;
  std::unique_ptr<Engine> engine_;
  std::optional<Assignment> last_best_;
  Outcome outcome_ = Outcome::NotYet;
};

}  // namespace posse
