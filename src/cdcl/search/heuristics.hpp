// Which variable is decided next, and with which value. Focused mode takes the queue and the saved
// phases, which react quickly and suit refutations. Stable mode takes the scores and the target
// phases, which change slowly and suit the search for a model.
#pragma once

#include "cdcl/search/phases.hpp"
#include "cdcl/search/scores.hpp"
#include "cdcl/state/database.hpp"
#include "cdcl/state/queue.hpp"

namespace posse::cdcl {

class Heuristics {
 public:
  /// See Settings::score_memory.
  Heuristics(Database& db, uint64_t memory)
      : db_(db), decay_(1 - 1 / std::max(static_cast<double>(memory), 2.0)) {}

  bool is_stable() const { return stable_; }
  /// At the root.
  void set_stable(bool stable);
  /// Takes in the database's new variables, in front of the old ones or behind them.
  void grow(bool phase, bool in_front);
  /// Since variables were last put in front.
  uint64_t conflicts_since_growth() const {
    return db_.statistics.conflicts - conflicts_at_growth_;
  }
  void renumber(const Renumbering& renumbering);

  uint32_t stamp(Var var) const { return queue_.stamp(var); }
  /// As a multiple of what the next conflict adds.
  double relative_score(Var var) const { return scores_[var] / scores_.increment(); }
  /// Takes all variables from the back of the queue to its front, and their relative scores.
  void restore(const std::vector<Var>& order, const std::vector<double>& scores);

  /// The best unassigned variable, or kNoVar.
  Var next();
  bool outranks(Var first, Var second) const {
    return stable_ ? scores_[first] >= scores_[second]
                   : queue_.stamp(first) >= queue_.stamp(second);
  }
  /// Favours the assigned variables that a conflict involved.
  void bump(std::span<const Lit> analyzed);
  /// Favours variables by `weights`, at the root.
  void favour(const std::vector<float>& weights);
  /// Also saves the phases.
  void backtrack(uint32_t level);

  Phases phases;

 private:
  Database& db_;
  double decay_;
  bool stable_ = false;
  uint64_t conflicts_at_growth_ = 0;
  Queue queue_;
  Scores scores_;
  std::vector<uint64_t> by_stamp_;
  std::vector<uint64_t> spare_;
};

}  // namespace posse::cdcl
