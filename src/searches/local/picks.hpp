// GenSAT's `pick` (Gent and Walsh): which of the offered variables to flip.
//
// A pick has `reset(grades, highest)` at the start of a try, `set(var, grade)` when a grade
// changes, `choose(random)`, and `flipped(var)`.
#pragma once

#include <cassert>
#include <numeric>

#include "base/random.hpp"
#include "searches/local/grade_buckets.hpp"
#include "searches/local/tournament.hpp"

namespace posse {

/// GSAT's.
class RandomPick : public GradeBuckets {
 public:
  Var choose(Random& random) {
    const auto vars = offered();
    return vars[random.below(vars.size())];
  }
  void flipped(Var /*var*/) {}
};

/// MSAT's: at random, but not the same variable twice in a row unless no other is offered.
class NotLastPick : public GradeBuckets {
 public:
  Var choose(Random& random) {
    const auto vars = offered();
    for (;;) {
      const Var var = vars[random.below(vars.size())];
      if (var != last_ || vars.size() == 1) return var;
    }
  }
  void flipped(Var var) { last_ = var; }

 private:
  Var last_ = UINT32_MAX;
};

/// The variable that was offered longest ago; among those, the one flipped longest ago.
class OfferedLongestAgoPick : public GradeBuckets {
 public:
  void reset(std::span<const Grade> grades, Grade highest) {
    GradeBuckets::reset(grades, highest);
    history_.assign(grades.size(), {0, 0});
  }
  Var choose(Random& /*random*/) {
    const auto vars = offered();
    const Var chosen =
        *std::ranges::min_element(vars, {}, [&](Var var) { return std::pair(history_[var], var); });
    ++now_;
    for (const Var var : vars) history_[var].first = now_;
    return chosen;
  }
  void flipped(Var var) { history_[var].second = now_; }

 private:
  std::vector<std::pair<uint64_t, uint64_t>> history_;  // when last offered, and last flipped
  uint64_t now_ = 0;
};

/// Variables by grade, and within a grade by their place in a queue, which begins in order.
class GradedQueue {
 public:
  void reset(std::span<const Grade> grades, Grade /*highest*/) {
    tree_.reset(grades.size(), [&](size_t var) { return key(grades[var], var); });
  }
  void set(Var var, Grade grade) { tree_.set(var, key(grade, place(tree_[var]))); }
  void flipped(Var /*var*/) {}

 protected:
  static uint64_t key(Grade grade, size_t place) {
    return (uint64_t{grade} << 32) | ~static_cast<uint32_t>(place);
  }
  static uint32_t place(uint64_t key) { return ~static_cast<uint32_t>(key); }
  static Grade grade(uint64_t key) { return static_cast<Grade>(key >> 32); }

  Tournament tree_;
};

/// USAT's: the least variable.
class UnfairPick : public GradedQueue {
 public:
  Var choose(Random& /*random*/) { return place(tree_.max()); }
};

/// DSAT's: the next variable in an order that cycles.
class FairPick : public GradedQueue {
 public:
  Var choose(Random& /*random*/) {
    const uint64_t least = uint64_t{grade(tree_.max())} << 32;
    const auto var = static_cast<Var>(tree_.find_from(next_, least).value_or(place(tree_.max())));
    assert(grade(tree_[var]) == grade(tree_.max()));
    next_ = var + 1;
    return var;
  }

 private:
  Var next_ = 0;
};

/// HSAT's: the variable flipped longest ago in this try. A flip sends it to the back of the queue.
class FlippedLongestAgoPick : public GradedQueue {
 public:
  void reset(std::span<const Grade> grades, Grade highest) {
    GradedQueue::reset(grades, highest);
    variables_ = grades.size();
    queue_.resize(variables_);
    std::iota(queue_.begin(), queue_.end(), 0);
  }
  Var choose(Random& /*random*/) { return queue_[place(tree_.max())]; }
  void flipped(Var var) {
    assert(queue_[place(tree_[var])] == var);
    if (queue_.size() >= 6 * variables_ + 1024) compact();
    tree_.set(var, key(grade(tree_[var]), queue_.size()));
    queue_.push_back(var);
  }

 private:
  /// Drops the places that their variables have left.
  void compact() {
    std::vector<uint64_t> keys(variables_);
    size_t kept = 0;
    for (size_t i = 0; i < queue_.size(); ++i) {
      const Var var = queue_[i];
      if (place(tree_[var]) != i) continue;
      keys[var] = key(grade(tree_[var]), kept);
      queue_[kept++] = var;
    }
    assert(kept == variables_);
    queue_.resize(kept);
    tree_.reset(variables_, [&](size_t var) { return keys[var]; });
  }

  size_t variables_ = 0;
  std::vector<Var> queue_;
};

}  // namespace posse
