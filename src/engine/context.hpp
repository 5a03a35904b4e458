#pragma once

#include "base/options.hpp"
#include "cnf/assignment.hpp"
#include "engine/clause_tray.hpp"
#include "engine/counters.hpp"
#include "engine/meter.hpp"
#include "engine/recording.hpp"
#include "engine/subtree_port.hpp"
#include "proof/log.hpp"

namespace posse {

constexpr double kFullPromise = 32;

/// All that an engine sees of the world. The rank fills and empties it between slices.
/// Clauses, cubes and assignments in it are in the input's variable numbers.
struct Context {
  /// Literals that one engine may export between two collections.
  static constexpr size_t kExportBudget = 240;
  static constexpr size_t kImportBudget = 20'000;
  static constexpr size_t kLongestShared = 40;

  Context(Formula searched, Options chosen, uint64_t seed, Fiber* fiber = nullptr)
      : formula(std::move(searched)), options(std::move(chosen)), random(seed), meter(fiber) {}

  /// One of the other engines' best assignments, if any has arrived.
  const Assignment* pick_elite() {
    return elites.empty() ? nullptr : elites[random.below(elites.size())].get();
  }

  /// Offers the other engines a clause that follows from the input, and by unit propagation from
  /// the proof so far.
  void share(Clause clause) {
    if (!exports.wants(clause.size())) return;
    if (proof != nullptr) proof->add(clause);
    exports.add(clause);
  }

  /// Has no tautology and no repeated literal, and each of its clauses follows from the input.
  Formula formula;
  /// Set by a preprocessor, ascending. Any model of `formula` becomes one of the input by a change
  /// to these variables alone.
  std::vector<Var> repaired;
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
  /// If it is not null, a complete engine logs every clause that it derives.
  ProofLog* proof = nullptr;

  /// Set by an engine that can drop its learned clauses. The rank then sets `must_forget` when
  /// memory is short, and the engine clears it once they are gone.
  bool can_forget = false;
  bool must_forget = false;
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
