#pragma once

#include "engine/engine_task.hpp"
#include "exchange/subtrees.hpp"
#include "planning/spec.hpp"

namespace posse::testing {

/// More work than any test needs.
constexpr Ticks kPlenty = 20'000'000'000;

/// One engine on its own, with a pool of subtrees to serve it.
class Solo {
 public:
  Solo(const std::string& spec, const Formula& formula, uint64_t seed = 1, bool preprocess = false,
       ProofLog* proof = nullptr);

  /// Runs until there is an outcome or `ticks` are spent. If `harass`, the slices are tiny and
  /// the engine must give work away after each.
  Outcome run(Ticks ticks, bool harass = false);
  /// One slice, after which the engine gives work away if `split`.
  Outcome step(Ticks slice, bool split = false);
  /// Hands the engine a clause, and moves its clocks on so far that it is due to take it.
  void deliver(Clause clause);

  Context& context() { return task_.context(); }
  Ports& ports() { return task_.ports(); }
  EngineTask& task() { return task_; }
  const ClauseList& exported() const { return exported_; }

 private:
  Solo(const EngineSpec& engine, const Formula& formula, uint64_t seed, bool preprocess,
       ProofLog* proof);

  EngineTask task_;
  SubtreePool pool_;
  ClauseList exported_;
};

}  // namespace posse::testing
