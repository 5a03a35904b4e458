// All that a clause-learning search needs to go on where another stopped, as immutable data. Copies
// share their storage.
//
// The user's variables keep their numbers, and those that the solver added follow them. A variable
// is active, fixed, or else removed. The active and fixed ones with the `irredundant` clauses have
// the models of the user's clauses, once the removed and added variables are quantified away.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "cnf/formula.hpp"
#include "snapshot/const_array.hpp"

namespace posse {

/// How far the search has come in what recurs. A wait is in conflicts, and work in steps.
struct Schedule {
  uint64_t reductions = 0;
  uint64_t reduction_wait = 0;
  uint64_t rephasings = 0;
  uint64_t rephasing_wait = 0;
  uint64_t reorderings = 0;
  uint64_t reordering_wait = 0;
  uint64_t focused_periods = 0;
  uint64_t focused_wait = 0;
  /// What is left of the stable period; 0 in a focused one.
  uint64_t stable_work = 0;
  uint64_t probings = 0;
  uint64_t probing_wait = 0;
  uint64_t work_since_probing = 0;
  uint64_t eliminations = 0;
  uint64_t elimination_wait = 0;
  uint64_t work_since_elimination = 0;
  uint64_t elimination_growth = 0;
  uint64_t sweep_passes = 0;

  bool operator==(const Schedule&) const = default;
};

struct ScheduleField {
  std::string_view name;
  uint64_t Schedule::*member;
  /// No search gets further, and up to here no interval overflows.
  uint64_t most;
};

constexpr uint64_t kMostRuns = uint64_t{1} << 22;
constexpr uint64_t kMostWork = uint64_t{1} << 50;

constexpr auto kScheduleFields = std::to_array<ScheduleField>({
    {"reductions", &Schedule::reductions, kMostRuns},
    {"reduction_wait", &Schedule::reduction_wait, kMostWork},
    {"rephasings", &Schedule::rephasings, kMostRuns},
    {"rephasing_wait", &Schedule::rephasing_wait, kMostWork},
    {"reorderings", &Schedule::reorderings, kMostRuns},
    {"reordering_wait", &Schedule::reordering_wait, kMostWork},
    {"focused_periods", &Schedule::focused_periods, kMostRuns},
    {"focused_wait", &Schedule::focused_wait, kMostWork},
    {"stable_work", &Schedule::stable_work, kMostWork},
    {"probings", &Schedule::probings, kMostRuns},
    {"probing_wait", &Schedule::probing_wait, kMostWork},
    {"work_since_probing", &Schedule::work_since_probing, kMostWork},
    {"eliminations", &Schedule::eliminations, kMostRuns},
    {"elimination_wait", &Schedule::elimination_wait, kMostWork},
    {"work_since_elimination", &Schedule::work_since_elimination, kMostWork},
    {"elimination_growth", &Schedule::elimination_growth, 16},
    {"sweep_passes", &Schedule::sweep_passes, kMostRuns},
});

struct Snapshot {
  struct Active {
    static constexpr double kHighestScore = 1e100;

    Var var = 0;
    /// Rises towards the front of the queue.
    uint32_t stamp = 0;
    /// Bits, from the lowest: the saved, the target and the best phase.
    uint32_t phases = 0;
    /// Bits for the techniques that it is due for: eliminate, subsume, factor, sweep, backbone.
    uint32_t due = 0;
    /// As a multiple of what the next conflict adds.
    double score = 0;

    bool operator==(const Active&) const = default;
  };
  struct Merit {
    static constexpr uint32_t kHighestGlue = (1 << 20) - 1;
    static constexpr uint32_t kJustUsed = 31;

    uint32_t glue = 0;
    /// The reductions that it outlasts without being used.
    uint32_t used = 0;

    bool operator==(const Merit&) const = default;
  };
  /// A removed variable, and the literal of an active or fixed one that equals it.
  struct Replacement {
    Var var = 0;
    Lit image;

    bool operator==(const Replacement&) const = default;
  };

  Var variables() const { return user_variables + static_cast<Var>(added.size()); }
  /// Why a solver cannot take it, if so. It cannot tell whether the clauses are of a given formula.
  std::optional<std::string> flaw() const;

  /// Calls `visit` with every clause, the fixed literals too, in the numbers of the proof.
  template <class Visit>
  void for_each_in_proof(const Visit& visit) const {
    std::vector<Lit> literals;
    const auto rename = [&](Clause clause) {
      literals.assign(clause.begin(), clause.end());
      for (Lit& lit : literals) {
        if (lit.var() >= user_variables)
          lit = Lit(added[lit.var() - user_variables], lit.positive());
      }
      visit(Clause(literals));
    };
    for (const Lit& lit : fixed) rename({&lit, 1});
    for (const Formula* clauses : {&irredundant, &learned, &removed}) {
      for (const Clause clause : *clauses) rename(clause);
    }
  }

  bool operator==(const Snapshot&) const = default;

  Var user_variables = 0;
  /// For each added variable, its number in the proof. Without a proof they mean nothing.
  ConstArray<Var> added = {};
  ConstArray<Active> active = {};
  ConstArray<Lit> fixed = {};
  /// With all binary clauses. These and the learned ones hold no removed variable.
  Formula irredundant = {};
  Formula learned = {};
  ConstArray<Merit> merits = {};  // one for each learned clause
  /// From the bottom of the stack. Each begins with the literal of the variable that it left with,
  /// and holds no variable that was removed before.
  Formula removed = {};
  ConstArray<Replacement> replacements = {};
  Schedule schedule = {};
  /// If so, it has no irredundant clauses of its own, and has added and removed nothing. The solver
  /// takes the formula that it is to search in their place.
  bool needs_formula = false;
};

}  // namespace posse
