#pragma once

#include "exchange/cover.hpp"
#include "exchange/elites.hpp"
#include "exchange/shared_clauses.hpp"

namespace posse {

/// What the rounds have brought for a checkpoint.
struct Gains {
  ClauseList clauses;
  std::vector<Elite> elites;
  std::vector<Cube> open;
  /// A proof needs these before it has all outside `open` refuted.
  std::vector<Cube> joins;
};

/// What rank 0 remembers of the rounds for the sake of checkpoints, in bounded memory.
class Archive {
 public:
  /// `inherited` come from an earlier checkpoint.
  explicit Archive(const ClauseList& inherited);

  void add(const SharedClauses& fresh);
  /// The refuted parts of unfinished subtrees, if the round was a survey and found any.
  void note_survey(const std::vector<Cube>& in_hand);

  /// The shortest of the shared clauses, as many as an engine imports at once.
  ClauseList clauses() const;
  /// All that lies outside `cover`, `refuted` and the last survey.
  std::vector<Cube> open_cubes(const Cover& cover, std::span<const Cube> refuted) const;
  /// The cubes that the last two refute by joining each other and those of `cover`, in order.
  std::vector<Cube> joins(Cover cover, std::span<const Cube> refuted) const;

 private:
  SharedClauses kept_;
  SharedClauses recent_;  // not yet merged into those
  std::vector<Cube> in_hand_;
};

}  // namespace posse
