#pragma once

#include "engine/engine.hpp"

namespace posse {

/// One engine on its fiber, with the rank's ends of its ports. The engine is built in its first
/// slice, and freed when it gives up.
class EngineTask {
 public:
  EngineTask(EngineFactory make, Formula formula, Options options, uint64_t seed,
             ProofLog* proof = nullptr);
  EngineTask(const EngineTask&) = delete;
  EngineTask& operator=(const EngineTask&) = delete;
  ~EngineTask();

  /// Searches for about `slice` ticks. How work is cut into slices does not change the search.
  Outcome run(Ticks slice);

  Outcome outcome() const { return outcome_; }
  /// Whether it has neither given up nor been abandoned.
  bool alive() const { return outcome_ != Outcome::Exhausted; }
  bool runnable() const {
    return outcome_ == Outcome::NotYet && (!ports_.subtrees.idle || ports_.grants.grant) &&
           !context_.models.is_full();
  }

  Ports& ports() { return ports_; }
  const Ports& ports() const { return ports_; }
  Context& context() { return context_; }
  const Context& context() const { return context_; }

  std::optional<Assignment> take_best();
  /// Ends the search as exhausted, gives its subtree back and frees the engine.
  void abandon();
  /// For a search that is exhausted: the next slice builds a new engine, with new random numbers.
  /// The counters and the age go on.
  void restart();
  /// Both of those, but what the rank knows of the search stays: its rating and the elites.
  void begin_anew();
  /// Unwinds the search and frees the engine, on this thread. Nothing else may follow.
  void cancel();

 private:
  void search(const EngineFactory& make);

  Fiber fiber_;
  Ports ports_;
  Context context_;
  std::unique_ptr<Engine> engine_;
  std::optional<Assignment> last_best_;
  Outcome outcome_ = Outcome::NotYet;
};

}  // namespace posse
