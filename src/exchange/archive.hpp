#pragma once

#include "exchange/cover.hpp"
#include "exchange/shared_clauses.hpp"

namespace posse {

/// What rank 0 remembers of the rounds for the sake of checkpoints, in bounded memory.
class Archive {
 public:
  /// `inherited` come from an earlier epoch.
  explicit Archive(const ClauseList& inherited);

  void add(const SharedClauses& fresh);
  /// The refuted parts of unfinished subtrees, as a round has reported them.
  void set_partial_cubes(std::vector<Cube> cubes) { partial_ = std::move(cubes); }

  /// The shortest of the shared clauses, as many as an engine imports at once.
  ClauseList clauses() const;
  /// All that lies outside `cover`, `refuted` and the partial cubes, as far as those are no longer
  /// than `longest`.
  std::vector<Cube> open_cubes(const Cover& cover, std::span<const Cube> refuted,
                               size_t longest) const;
  /// The cubes that the last two refute by joining each other and those of `cover`, in order.
  std::vector<Cube> joins(Cover cover, std::span<const Cube> refuted) const;

 private:
  SharedClauses kept_;
  SharedClauses recent_;  // not yet merged into those
  std::vector<Cube> partial_;
};

}  // namespace posse
