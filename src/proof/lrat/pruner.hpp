#pragma once

// Finds the steps of one annotated log that the empty clause rests on, and their hints.
//
// It first reads the log forwards, to learn which clauses are live at its end. Then it undoes the
// steps one by one. A clause that is needed when its addition is undone gets its chain, which makes
// the clauses in that needed. If it was imported, its origin is asked for it instead. The first use
// that is met on the way back is the last in the proof, so there the clause is released.
//
// It holds the live clauses and two segments, whatever the length of the log. It knows nothing of
// ranks or engines. A log that does not add up is thrown as a std::runtime_error.

#include <array>

#include "cnf/clause_renumbering.hpp"
#include "cnf/formula.hpp"
#include "proof/log.hpp"
#include "proof/lrat/hint_finder.hpp"
#include "proof/lrat/logged_step.hpp"
#include "proof/lrat/needed_step.hpp"
#include "proof/merge.hpp"

namespace posse {

class Pruner {
 public:
  /// `formula` is normalized. `pruned` gets segments of NeededSteps, the last one first. For a
  /// proof `in_parts` those also tell what the log imports and lends.
  Pruner(const Formula& formula, ProofLog& log, ProofLog& pruned, bool in_parts = false);

  /// Does a few milliseconds of the first pass. True once that has ended.
  bool read_forwards();
  /// After that: the round in which the clauses became contradictory, or ProofNeeds::kNever.
  uint64_t final_round() const { return final_round_; }
  /// Makes that contradiction the end of the proof.
  void conclude();

  /// Another log uses a clause that this one has at the step that is undone next.
  void lend(const ProofNeed& need);
  /// Does a few milliseconds of undoing the steps from `round` on. True once none is left.
  bool undo_from(uint64_t round);
  /// The imports among the steps undone since the last call that are needed.
  std::vector<ProofNeed> take_needs() { return std::exchange(needs_, {}); }

 private:
  using Ref = LiveClauses::Ref;

  /// How a literal became a fact. Each fact is a live unit clause.
  struct Fact {
    uint64_t step;
    /// kNoKey if the step adds the unit itself.
    ClauseKey reason;
  };

  uint64_t work() const { return finder_.work() + work_; }
  bool take_segment(std::optional<ProofSegment> segment);
  /// Makes `outer_` the clause at hand, without repeated literals. False for a tautology.
  bool load();
  bool load(const LoggedStep& step);

  void redo(const LoggedStep& step);
  void add_and_settle();

  void undo(const LoggedStep& step);
  void undo_facts();
  void derive(const LoggedStep& step);
  /// True if the step has hints and they are all live. Those are then the chain.
  bool take_hints(const LoggedStep& step);
  void derive_as_rat();
  /// For a clause whose literals, other than `implied`, are false by facts.
  void use_with_its_units(Ref ref, std::optional<Lit> implied);
  void use(const HintFinder::Chain& chain);
  void use(ClauseKey key);
  void note_last_use(ClauseKey key, LiveClauses::Listing& listing);
  void list_as_partner(ClauseKey key, Ref ref);
  ClauseKey key_of_unit(Lit fact) const { return key_of(std::array{numbers_.outer(fact)}); }
  void drop_dead(std::vector<ClauseKey>& keys);
  void emit(Clause clause, uint32_t holders, NeededStep::Kind kind = NeededStep::Kind::Derived);
  void flush();

  const Formula& formula_;
  ProofLog& log_;
  ProofLog& pruned_;
  bool in_parts_;
  LiveClauses clauses_;
  HintFinder finder_{clauses_};
  std::vector<Fact> facts_;
  uint64_t work_ = 0;

  ClauseRenumbering numbers_{formula_.variables()};
  /// By literal of the proof's own variables: the needed clauses that have it, and some that have
  /// died since.
  std::vector<std::vector<ClauseKey>> used_with_;

  uint32_t loaded_inputs_ = 0;
  uint64_t step_ = 0;  // how many are done; the input is step 0
  ProofSegment segment_;
  std::vector<LoggedStep> steps_;
  size_t done_in_segment_ = 0;
  std::vector<uint64_t> idle_deletions_;  // the steps that found nothing to delete
  Ref conflict_ = LiveClauses::kNone;
  uint64_t final_round_ = ProofNeeds::kNever;

  // The clause at hand.
  std::vector<Lit> outer_;
  std::vector<Lit> inner_;
  ClauseKey key_ = kNoKey;
  LitMap<uint8_t> marks_;
  std::vector<LiveClauses::Listing*> hinted_;

  NeededStep needed_;
  ProofSegment output_;  // with the last step first
  std::vector<size_t> output_starts_;
  std::vector<ProofNeed> needs_;
  std::vector<ProofNeed> lent_;  // until their round is known
};

}  // namespace posse
