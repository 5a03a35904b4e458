// Clausal sweeping (Biere, Fazekas, Fleury and Froleyks, FMCAD 2024). A small solver gets the
// clauses around one variable. Literals that are true in all the models it finds are candidates for
// units, and literals that always agree are candidates for equivalences. Each candidate is either
// proved or refuted by a further model. What holds in a window holds in the formula.

#include "cdcl/simplify/techniques.hpp"

#include <cassert>

#include "base/radix_sort.hpp"
#include "cdcl/simplify/window.hpp"

namespace posse::cdcl {
namespace {

Window::Size window_size(uint32_t passes) {
  const uint32_t doublings = std::min(passes, 5U);
  return {passes == 0 ? 2U : 3U, 256U << doublings, 1024U << doublings};
}

class Sweeper {
 public:
  /// Setting the window up does not count against the `steps`.
  Sweeper(Database& db, uint32_t passes, Steps steps)
      : db_(db), window_(db, window_size(passes)), budget_(db.clock, steps) {}

  SweepResult run() {
    assert(db_.is_clean());
    schedule();
    while (!pending_.empty() && !budget_.exhausted() && db_.propagate_root()) {
      const Var var = pending_.back();
      pending_.pop_back();
      db_.flags[var].sweep = false;
      if (!db_.is_active(var) || window_.representative(Lit(var, true)).var() != var) continue;
      ++result_.visited;
      window_.open(var);
      examine();
      window_.close();
    }
    result_.finished_pass = pending_.empty();
    for (Var var = 0; result_.finished_pass && var < db_.variables(); ++var)
      db_.flags[var].sweep = true;
    return result_;
  }

 private:
  /// Literals of the window that agreed in all models so far. Class 0 holds those that were true.
  struct Candidate {
    uint32_t group;
    Lit lit;
  };

  /// Variables with few occurrences are last, and so go first.
  void schedule() {
    std::vector<uint64_t> items;
    for (Var var = 0; var < db_.variables(); ++var) {
      const size_t positive = window_.occurrences(Lit(var, true));
      const size_t negative = window_.occurrences(Lit(var, false));
      if (db_.flags[var].sweep && positive > 0 && negative > 0)
        items.push_back(keyed(static_cast<uint32_t>(positive + negative), var));
    }
    std::vector<uint64_t> spare;
    sort_by_upper_half(items, spare);
    pending_.assign(items.rbegin(), items.rend());
    db_.clock.spend(2 * Steps{db_.variables()});
  }

  /// Splits the classes by the solver's model, and drops the literals that are left alone.
  void refine() {
    refined_.clear();
    for (size_t begin = 0, end = 0; begin < candidates_.size(); begin = end) {
      const uint32_t group = candidates_[begin].group;
      while (end < candidates_.size() && candidates_[end].group == group) ++end;
      for (const bool value : {false, true}) {
        const size_t before = refined_.size();
        const uint32_t part = value ? group : ++groups_;
        for (size_t i = begin; i < end; ++i) {
          if (solver_.holds(candidates_[i].lit) == value)
            refined_.push_back({part, candidates_[i].lit});
        }
        if (part != 0 && refined_.size() == before + 1) refined_.pop_back();
      }
    }
    db_.clock.count(candidates_.size());
    candidates_.swap(refined_);
  }

  /// A variable that can be flipped alone is neither fixed nor equal to another.
  void drop_flippable() {
    std::erase_if(candidates_,
                  [&](Candidate candidate) { return solver_.flip(candidate.lit.var()); });
  }

  /// Whether the window refutes `assumptions`. A model refines the candidates.
  bool refutes(std::initializer_list<Lit> assumptions) {
    solver_.scatter_phases();
    const Status status = solver_.solve(assumptions, budget_);
    if (status == Status::Unsatisfiable) window_.log_lemmas();
    if (status == Status::Satisfiable) {
      refine();
      drop_flippable();
    }
    return status == Status::Unsatisfiable;
  }

  void try_unit(Lit lit) {
    if (!refutes({~lit})) return;
    assert(candidates_.back().lit == lit && candidates_.back().group == 0);
    candidates_.pop_back();
    db_.derive_unit(window_.outer(lit));
    ++db_.statistics.sweep_units;
    ++result_.found;
  }

  void try_equivalence(Lit first, Lit second) {
    assert(first.var() != second.var());
    const std::array outer{window_.outer(first), window_.outer(second)};
    if (!refutes({first, ~second})) return;
    db_.proof.add({~outer[0], outer[1]});
    if (!refutes({~first, second})) return;
    assert(candidates_.back().lit == second);
    db_.proof.add({outer[0], ~outer[1]});
    candidates_.pop_back();
    if (db_.trail[outer[0]] != kOpen || db_.trail[outer[1]] != kOpen) return;
    for (const bool flipped : {false, true}) {
      const std::array clause{outer[0].negated_if(flipped), outer[1].negated_if(!flipped)};
      db_.add_binary(clause[0], clause[1]);
      db_.share(clause, 1);
    }
    window_.merge(outer[0], outer[1]);
    // One equivalence often leads to the next, in the gates that use the two.
    pending_.push_back(window_.representative(outer[0]).var());
    ++db_.statistics.sweep_equivalences;
    ++result_.found;
  }

  void examine() {
    solver_.scatter_phases();
    const Status status = solver_.solve({}, budget_);
    if (status == Status::Unsatisfiable) {
      window_.log_lemmas();
      db_.refute();
    }
    if (status != Status::Satisfiable) return;
    candidates_.clear();
    groups_ = 0;
    for (Var var = 0; var < window_.variables(); ++var)
      candidates_.push_back({0, Lit(var, solver_.holds(Lit(var, true)))});
    drop_flippable();
    // Class 0 comes last, so units are settled before equivalences.
    while (!candidates_.empty() && !budget_.exhausted() && !solver_.is_full() && !db_.refuted) {
      const Candidate last = candidates_.back();
      if (last.group == 0)
        try_unit(last.lit);
      else if (candidates_.size() > 1 && candidates_.end()[-2].group == last.group)
        try_equivalence(candidates_.end()[-2].lit, last.lit);
      else
        candidates_.pop_back();
    }
  }

  Database& db_;
  Window window_;
  WindowSolver& solver_ = window_.solver();
  Budget budget_;
  std::vector<Var> pending_;
  std::vector<Candidate> candidates_;
  std::vector<Candidate> refined_;
  uint32_t groups_ = 0;
  SweepResult result_;
};

}  // namespace

SweepResult sweep(Database& db, uint32_t passes, const Budget& budget) {
  return Sweeper(db, passes, budget.left()).run();
}

}  // namespace posse::cdcl
