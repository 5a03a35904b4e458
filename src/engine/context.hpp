#pragma once

#include <memory>
#include <set>

#include "base/options.hpp"
#include "engine/counters.hpp"
#include "engine/ports/assignments.hpp"
#include "engine/ports/cases.hpp"
#include "engine/ports/clauses.hpp"
#include "engine/ports/models.hpp"
#include "engine/ports/rating.hpp"
#include "engine/ports/restrictions.hpp"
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
  /// The product of the factors by which a limit on them could rise again, as memory was to spare.
  double regrowth = 1;
  /// The seconds booked for the engine: its CPU time, or in a deterministic run the estimate from
  /// its ticks.
  double age = 0;

  // The engine writes these.

  ClauseTray exports{kEngineExportBudget, kLongestShared, kMostHeldBinaries};
  SubtreeOutbox subtrees;
  SnapshotOutbox snapshots;
  PackedModels models;
  RestrictionBox restrictions;
  /// The rank writes one half of this.
  CasePorts cases;
  /// For the user.
  std::set<std::string> warnings;

  /// Whether the pool should grant the engine a subtree.
  bool hungry() const { return subtrees.asking && !grants.grant; }
};

/// The part of a Context that does not depend on the formula. Copies share all of it, so the
/// searches inside one engine pay one meter and add to the same counters.
class ContextBase {
  struct State {
    Options options;
    Random random;
    Meter meter;
    SelfRating rating = {};
    Counters counters = {};
    Recording recording = {};
    Assignment model = {};
    std::optional<std::vector<Lit>> core = {};
  };
  std::shared_ptr<State> state_;

 public:
  ContextBase(Options chosen, uint64_t seed, Ports& ports, Fiber* fiber)
      : state_(std::make_shared<State>(State{std::move(chosen), Random(seed), Meter(fiber)})),
        imports(ports.imports),
        elites(ports.elites),
        grants(ports.grants),
        checkpoints(ports.checkpoints),
        forget_requests(ports.forget_requests),
        regrowth(ports.regrowth),
        age(ports.age),
        subtrees(ports.subtrees),
        snapshots(ports.snapshots),
        models(ports.models),
        cases(ports.cases),
        warnings(ports.warnings) {}

  /// Whether the engine should drop learned clauses. It answers by counting a shedding.
  bool must_forget() const { return counters.clause_sheddings < forget_requests; }
  /// Whether a checkpoint waits for the engine's snapshot.
  bool must_save() const { return snapshots.answered < checkpoints.request; }

  /// Never null.
  const Question* question = &kPlainQuestion;
  const Options& options = state_->options;
  Random& random = state_->random;
  Meter& meter = state_->meter;

  // To the engine.

  ClausesIn imports;
  AssignmentsIn elites;
  SubtreesIn grants;
  const SnapshotInbox& checkpoints;
  const uint64_t& forget_requests;
  const double& regrowth;
  const double& age;

  // From the engine.

  SubtreesOut subtrees;
  SnapshotOutbox& snapshots;
  ModelsOut models;
  /// One half goes to the engine.
  CasePorts& cases;
  std::set<std::string>& warnings;
  SelfRating& rating = state_->rating;
  Counters& counters = state_->counters;
  Recording& recording = state_->recording;
  /// Set before the search returns Outcome::Model.
  Assignment& model = state_->model;
  /// May be set before it returns Outcome::Refuted: the assumptions that were needed for that.
  std::optional<std::vector<Lit>>& core = state_->core;
};

/// All that a search sees of the world. The engine alone writes to it, and what the rank has to say
/// arrives through ports that can only be read. An engine that runs a search on another formula
/// gives it a context of its own.
class Context : public ContextBase {
 public:
  Context(Formula searched, Options chosen, uint64_t seed, Ports& ports, ProofLog* log = nullptr,
          Fiber* fiber = nullptr)
      : ContextBase(std::move(chosen), seed, ports, fiber),
        formula(std::move(searched)),
        exports(ports.exports, formula.variables(), log),
        restrictions(ports.restrictions),
        proof(log) {}

  /// For an inner search of `implied`, whose clauses follow from `formula` and are in the proof.
  Context simplified(Formula implied) {
    assert(implied.variables() == formula.variables());
    Context inner(*this, std::move(implied), exports, proof);
    inner.is_relaxed = true;
    return inner;
  }

  /// For an inner search whose clauses need not follow from `formula`, or have variables of their
  /// own. Nothing that it derives reaches another engine or the proof.
  Context closed(Formula other) {
    Context inner(*this, std::move(other), ClausesOut(), nullptr);
    inner.is_relaxed = is_relaxed;
    return inner;
  }

  /// Has no tautology and no repeated literal. Unless the context is closed, each of its clauses
  /// follows from the input.
  const Formula formula;
  /// After a preprocessor: `formula` may have models that the input lacks, and that imports remove.
  bool is_relaxed = false;
  /// If it is not null, the constraints of the input, whose encoding is part of `formula`.
  const Constraints* constraints = nullptr;
  /// If it is not null, the solver that the engine searches with, under the assumptions. What it
  /// exports must then hold without them.
  Resident* resident = nullptr;
  ClausesOut exports;
  /// Closed for an inner search.
  RestrictionsOut restrictions;
  /// If it is not null, the search logs every clause that it derives.
  ProofLog* const proof;

 private:
  Context(const ContextBase& outer, Formula searched, ClausesOut out, ProofLog* log)
      : ContextBase(outer), formula(std::move(searched)), exports(out), proof(log) {}
};

}  // namespace posse
