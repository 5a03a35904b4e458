#pragma once

#include "engine/runner.hpp"
#include "exchange/subtrees.hpp"
#include "portfolio/spec.hpp"

namespace posse::testing {

/// More work than any test needs.
constexpr Ticks kPlenty = 20'000'000'000;

/// One engine on its own, with a pool of subtrees to serve it.
class Solo {
 public:
  Solo(const std::string& spec, const Formula& formula, uint64_t seed = 1, bool preprocess = false);

  /// Runs until there is an outcome or `ticks` are spent. If `harass`, the slices are tiny and
  /// the engine must give work away after each.
  Outcome run(Ticks ticks, bool harass = false);
  /// One slice, after which the engine gives work away if `split`.
  Outcome step(Ticks slice, bool split = false);
  /// Hands the engine a clause, and moves its clocks on so far that it is due to take it.
  void deliver(Clause clause);

  Context& context() { return runner_.context(); }
  Runner& runner() { return runner_; }
  const ClauseList& exported() const { return exported_; }

 private:
  Solo(const EngineSpec& engine, const Formula& formula, uint64_t seed, bool preprocess);

  Runner runner_;
  SubtreePool pool_;
  ClauseList exported_;
};

}  // namespace posse::testing
