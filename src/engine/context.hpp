#pragma once

#include "base/options.hpp"
#include "engine/counters.hpp"
#include "engine/ports/assignments.hpp"
#include "engine/ports/clauses.hpp"
#include "engine/ports/models.hpp"
#include "engine/ports/rating.hpp"
#include "engine/ports/snapshots.hpp"
#include "engine/ports/subtrees.hpp"
#include "engine/question.hpp"
#include "engine/recording.hpp"

namespace posse {

class Resident;

/// The rank's ends of one engine's ports. It uses them only while the engine is paused.
struct Ports {
  // The rank writes these.

  ClauseTray imports{kImportBudget, kLongestShared};
  SharedAssignments elites;
  SubtreeInbox grants;
  SnapshotInbox checkpoints;
  /// How often memory has been so short that the engine was asked to drop learned clauses.
  uint64_t forget_requests = 0;
  /// The seconds booked for the engine: its CPU time, or in a deterministic run the estimate from
  /// its ticks.
  double age = 0;

  // The engine writes these.

  ClauseTray exports{kEngineExportBudget, kLongestShared};
  SubtreeOutbox subtrees;
  SnapshotOutbox snapshots;
  PackedModels models;

  /// Whether the pool should grant the engine a subtree.
  bool hungry() const { return subtrees.asking && !grants.grant; }
};

/// All that an engine sees of the world. The engine alone writes to it, and what the rank has to
/// say arrives through ports that can only be read.
struct Context {
  Context(Formula searched, Options chosen, uint64_t seed, Ports& ports, ProofLog* log = nullptr,
          Fiber* fiber = nullptr)
      : formula(std::move(searched)),
        options(std::move(chosen)),
        random(seed),
        meter(fiber),
        imports(ports.imports),
        elites(ports.elites),
        grants(ports.grants),
        checkpoints(ports.checkpoints),
        forget_requests(ports.forget_requests),
        age(ports.age),
        exports(ports.exports, formula.variables(), log),
        subtrees(ports.subtrees),
        snapshots(ports.snapshots),
        models(ports.models),
        proof(log) {}

  /// Whether the engine should drop learned clauses. It answers by counting a shedding.
  bool must_forget() const { return counters.clause_sheddings < forget_requests; }
  /// Whether a checkpoint waits for the engine's snapshot.
  bool must_save() const { return snapshots.answered < checkpoints.request; }

  // The problem.

  /// Has no tautology and no repeated literal, and each of its clauses follows from the input.
  Formula formula;
  /// Set by a preprocessor, ascending. Any model of `formula` becomes one of the input by a change
  /// to these variables alone.
  std::vector<Var> repaired;
  /// Never null.
  const Question* question = &kPlainQuestion;
  /// If it is not null, the constraints of the input, whose encoding is part of `formula`.
  const Constraints* constraints = nullptr;
  /// If it is not null, the solver that the engine searches with, under the assumptions. What it
  /// exports must then hold without them.
  Resident* resident = nullptr;
  Options options;
  Random random;
  Meter meter;

  // To the engine.

  ClausesIn imports;
  AssignmentsIn elites;
  SubtreesIn grants;
  const SnapshotInbox& checkpoints;
  const uint64_t& forget_requests;
  const double& age;

  // From the engine.

  ClausesOut exports;
  SubtreesOut subtrees;
  SnapshotOutbox& snapshots;
  ModelsOut models;
  /// If it is not null, the engine logs every clause that it derives.
  ProofLog* const proof;
  SelfRating rating;
  Counters counters;
  Recording recording;
  /// Set before the search returns Outcome::Model.
  Assignment model;
  /// May be set before it returns Outcome::Refuted: the assumptions that were needed for that.
  std::optional<std::vector<Lit>> core;
};

}  // namespace posse
