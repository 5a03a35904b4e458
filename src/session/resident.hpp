// A CDCL solver that outlives its engine, and so keeps what it has learned from one query of a
// series to the next. It holds the clauses without the assumptions, so all that it learns stays
// true.
//
// It must never be left in the middle of a step. Its host therefore does not throw when a search
// is cancelled, and after any other exception the solver is dropped.
#pragma once

#include <deque>
#include <optional>

#include "cdcl/solver.hpp"

namespace posse {

class Resident final : private cdcl::Callbacks {
 public:
  /// All clauses of the series so far. They must outlive it, and only grow between its uses.
  explicit Resident(const ClauseList& clauses) : clauses_(clauses) {}

  /// Lends the solver to `host`, until `detach`. The settings count only if it has none yet.
  cdcl::Solver& attach(cdcl::Callbacks& host, const cdcl::Settings& settings);
  void detach() { host_ = nullptr; }
  /// Frees the solver. The next use starts afresh.
  void drop();

  bool is_new() const { return given_ == 0; }
  /// The literals of the clauses that the solver lacks.
  size_t backlog() const { return clauses_.literals.size() - clauses_.starts[given_]; }
  /// While attached: gives the solver those clauses, as long as `go_on` holds between them. Returns
  /// whether it has them all.
  bool catch_up(const std::function<bool()>& go_on);

  /// From now on it keeps the learned clauses of up to `longest` literals for `take_learned`.
  void overhear(size_t longest) { longest_overheard_ = longest; }
  ClauseList take_learned() { return std::exchange(overheard_, {}); }
  bool has_learned() const { return !overheard_.empty(); }

 private:
  void spend(Ticks ticks) override { host_->spend(ticks); }
  size_t longest_wanted() const override;
  void learned(Clause clause, uint32_t glue) override;

  const ClauseList& clauses_;
  uint32_t given_ = 0;
  cdcl::Callbacks* host_ = nullptr;
  size_t longest_overheard_ = 0;
  ClauseList overheard_;
  std::optional<cdcl::Solver> solver_;
};

/// Those of one rank.
class Residents {
 public:
  explicit Residents(const ClauseList& clauses) : clauses_(clauses) {}

  /// Makes it if need be.
  Resident& operator[](size_t index);
  /// Drops the solvers of the others.
  void keep_first(size_t count);

 private:
  const ClauseList& clauses_;
  std::deque<Resident> all_;
};

}  // namespace posse
