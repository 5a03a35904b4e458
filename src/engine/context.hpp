#pragma once

#include <optional>

#include "base/options.hpp"
#include "cnf/assignment.hpp"
#include "engine/clause_tray.hpp"
#include "engine/counters.hpp"
#include "engine/meter.hpp"
#include "engine/recording.hpp"

namespace posse {

/// An engine's end of the shared pool of subtrees.
struct SubtreePort {
  void grant(Cube cube, uint32_t unserved) {
    hungry = false;
    granted = std::move(cube);
    others_waiting = unserved;
  }

  /// Whether the engine has ever asked for a subtree.
  bool joined = false;
  /// Set by the engine while it has no subtree to search.
  bool hungry = false;
  /// The pool's reply, and how many other engines went without.
  std::optional<Cube> granted;
  uint32_t others_waiting = 0;
  /// Every part of a granted subtree leaves through one of these two.
  std::vector<Cube> refuted;
  std::vector<Cube> donated;
  /// Work spent inside subtrees.
  Ticks ticks = 0;
  /// Above 1 when all searchers together are on course to finish the tree soon, below when not.
  double urgency = 1;
  /// For the report.
  std::vector<Cube> taken;
};

constexpr double kFullPromise = 32;

/// All that an engine sees of the world. The rank fills and empties it between slices.
/// Clauses, cubes and assignments in it are in the input's variable numbers.
struct Context {
  /// Literals that one engine may export between two collections.
  static constexpr size_t kExportBudget = 600;
  static constexpr size_t kImportBudget = 20'000;
  static constexpr size_t kLongestShared = 40;

  Context(Formula searched, Options chosen, uint64_t seed, Fiber* fiber = nullptr)
      : formula(std::move(searched)), options(std::move(chosen)), random(seed), meter(fiber) {}

  /// One of the other engines' best assignments, if any has arrived.
  const Assignment* pick_elite() {
    return elites.empty() ? nullptr : elites[random.below(elites.size())].get();
  }

  /// Has no tautology and no repeated literal, and each of its clauses follows from the input.
  Formula formula;
  Options options;
  Random random;
  Meter meter;
  Counters counters;
  Recording recording;

  /// Every clause in these follows from the input.
  ClauseTray imports{kImportBudget, kLongestShared};
  ClauseTray exports{kExportBudget, kLongestShared};
  std::vector<std::shared_ptr<const Assignment>> elites;
  SubtreePort subtrees;
  /// Set by an engine that can do nothing until it is granted a subtree.
  bool blocked = false;

  /// The seconds that the rank has booked for this engine: its CPU time, or in a deterministic run
  /// the estimate from its ticks.
  double age = 0;
  /// The engine's own view of its progress, 1 being ordinary. `auto` moves time by it.
  double promise = 1;
  /// If not 0, the promise is only good for about that much work, and then fades.
  double promised_seconds = 0;

  /// Set before the search returns Outcome::Model.
  Assignment model;
};

}  // namespace posse
