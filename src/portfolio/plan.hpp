#pragma once

#include "portfolio/job.hpp"
#include "portfolio/spec.hpp"

namespace posse {

/// One engine on one rank.
struct Slot {
  EngineSpec engine;
  std::string reason;
  /// Its part of the rank's time, relative to the other slots.
  double share = 1;
  /// How far the engine's progress may scale that share.
  double least_boost = 1;
  double most_boost = 1;
  /// Seconds that the rank gives to its other engines before this one starts.
  double delay = 0;
};

/// Who runs what. A rank's slots are computed without listing those of the others.
class Plan {
 public:
  /// Throws a UserError for a portfolio that cannot run on `ranks` ranks.
  Plan(const Job& job, uint32_t ranks);

  std::vector<Slot> slots(uint32_t rank) const;
  /// What the portfolio has and a proof rules out, as a list for people; empty if nothing.
  std::string switched_off() const;
  /// What the choice rests on, as lines for people.
  const std::vector<std::string>& explanation() const { return explanation_; }

 private:
  void choose(const Job& job, uint32_t ranks);

  bool proving_;
  uint32_t telling_ranks_;                 // the first so many have every kind of slot
  std::optional<uint32_t> defining_rank_;  // the one whose proof may have new variables
  std::function<std::vector<Slot>(uint32_t)> slots_;
  std::vector<std::string> explanation_;
};

}  // namespace posse
