#pragma once

#include <deque>

#include "engine/engine_task.hpp"
#include "exchange/messages.hpp"
#include "planning/job.hpp"
#include "planning/slot.hpp"
#include "session/resident.hpp"

namespace posse {

/// A slot of the plan, filled: the engine and the rank's accounts of it. The Slicer runs it, and
/// the Router carries its messages.
struct RankEngine {
  RankEngine(const Job& job, EngineId place, Slot planned, ProofLog* proof);

  /// Counts the clauses of `scored` that the engine's new best assignment leaves false.
  void appraise();
  /// Frees a visitor's search, on the thread of the slices, unless it is about to give a model. The
  /// next slice begins it anew.
  void end_visit();
  EngineHistory history() const;
  /// What it is doing, for a Timeline.
  std::string_view activity() const;
  /// Whether it is held in reserve, and has not run yet.
  bool is_dormant() const { return slot.role == Role::Reserve && task.ports().age == 0; }
  /// Whether it has yet to make the snapshot that it was asked for, and still can.
  bool is_saving() const { return task.outcome() == Outcome::NotYet && task.context().must_save(); }
  /// Without `whole`, it leaves out the lists, which may be long.
  EngineReport report(bool whole) const;

  EngineId id;
  Slot slot;
  /// See `searches_input`.
  bool has_input;
  Formula scored;
  /// Whether it searches that, which is the input or lacks the restriction. Then it imports
  /// nothing, since imports need only follow from the job's formula.
  bool is_apart;
  /// Not if other engines' assignments are scored by another formula.
  bool offers_assignments;
  EngineTask task;
  /// Whether it makes and takes snapshots, which are of the job's formula and not of a preprocessed
  /// copy.
  bool saves;
  /// See `footprint_bytes`.
  uint64_t footprint;
  /// CPU time inside the engine, and the part of that which simplification took.
  double seconds = 0;
  double simplifying_seconds = 0;
  uint64_t exported = 0;
  /// Its share in the plan, or if it is pooled, its part of the rank in the latest mix.
  double part = slot.time.share;
  double urgent_part = 0;
  /// See EngineHistory.
  std::optional<double> visit_end;
  uint32_t visits = 0;
  /// Whether it was ever stopped at work for lack of memory, and whether it now waits for more.
  bool shed = false;
  bool lacks_memory = false;

  std::optional<Elite> best;
  /// The last assignment that was appraised, until a digest takes it.
  std::optional<Elite> unshared;
  Ticks appraisal_due = 0;
};

using RankEngines = std::deque<RankEngine>;

/// The engines that the plan gives to `rank`. In a series, those that can keep their solver take
/// the `residents` in turn.
RankEngines engines_of(const Job& job, uint32_t rank, const std::vector<Slot>& slots,
                       ProofLog* proof, Residents* residents = nullptr);

}  // namespace posse
