#pragma once

#include "cnf/assignment.hpp"
#include "cnf/occurrences.hpp"
#include "engine/meter.hpp"

namespace posse {

/// Unit propagation on a trail, over full occurrence lists: unlike watched literals they show
/// every clause that an assignment shortens, which is what branching rules weigh.
///
/// Long clauses keep a count of the literals that are not false, so a visit takes constant time.
class Propagator {
 public:
  static constexpr uint8_t kFree = 0;
  static constexpr uint8_t kFalse = 1;
  static constexpr uint8_t kTrue = 2;

  /// Propagates the unit clauses. If that fails, `refuted` says so and nothing else is valid.
  explicit Propagator(const Formula& formula);

  bool refuted() const { return refuted_; }
  const Formula& formula() const { return formula_; }

  bool is_true(Lit lit) const { return value_[lit] == kTrue; }
  bool is_false(Lit lit) const { return value_[lit] == kFalse; }
  bool is_free(Lit lit) const { return value_[lit] == kFree; }
  /// One of the three constants for each literal, by its index.
  const uint8_t* states() const { return value_.data(); }
  bool is_satisfied(Clause clause) const;

  /// Makes `lit` true and propagates. On a conflict it returns false; `undo` must follow.
  bool assign(Lit lit);
  /// Unassigns all but the first `size` literals of the trail.
  void undo(size_t size);

  const std::vector<Lit>& trail() const { return trail_; }
  /// Clauses of three or more literals that the last `assign` shortened without making them unit.
  /// Some may be satisfied, or be listed twice.
  std::span<const uint32_t> shortened() const { return shortened_; }
  /// The literals that the input's binary clauses imply from `lit`.
  std::span<const Lit> implied_by(Lit lit) const { return binaries_[lit]; }

  /// The open clauses, without their false literals.
  void residual(ClauseList& clauses);
  /// The current values, with free variables false.
  Assignment values() const;
  /// The work done since the last call.
  Ticks take_ticks() { return std::exchange(ticks_, 0); }

 private:
  bool enqueue(Lit lit);
  bool propagate(Lit lit);

  Formula formula_;
  Implications binaries_;
  Occurrences occurrences_;
  LitMap<uint8_t> value_;
  std::vector<uint32_t> not_false_;  // by clause, counting only the propagated part of the trail
  std::vector<Lit> trail_;
  size_t propagated_ = 0;
  std::vector<uint32_t> shortened_;
  Ticks ticks_ = 0;
  bool refuted_ = false;
};

}  // namespace posse
