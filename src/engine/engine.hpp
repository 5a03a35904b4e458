#pragma once

#include "engine/context.hpp"

namespace posse {

enum class Outcome {
  NotYet,
  Model,
  Refuted,    ///< the whole formula, not only a subtree
  Exhausted,  ///< gave up, which proves nothing
};

/// One search. It knows nothing of MPI, clocks, logging or other engines.
///
/// The constructor and `search` run on a fiber, which pauses inside `context.meter.spend` when the
/// slice is used up. `take_best` is called during those pauses.
class Engine {
 public:
  Engine() = default;
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  virtual ~Engine() = default;

  /// Searches to the end: never returns NotYet.
  virtual Outcome search() = 0;

  /// The engine's best assignment, if it has a new one since the last call.
  virtual std::optional<Assignment> take_best() { return std::nullopt; }
};

using EngineFactory = std::function<std::unique_ptr<Engine>(Context&)>;

/// The `make` of an engine whose constructor takes the context alone.
template <class Search>
std::unique_ptr<Engine> make_engine(Context& context) {
  return std::make_unique<Search>(context);
}

}  // namespace posse
