// Ten times the size takes at most 15 times the work, on inputs that invite a pass over the whole
// formula for each lemma or query.

#include <gtest/gtest.h>

#include <functional>
#include <map>

#include "cdcl/solver.hpp"
#include "generate/random_formulas.hpp"
#include "proof/lrat/pruner.hpp"
#include "proof/lrat/writer.hpp"
#include "session/solver_counts.hpp"
#include "support/brute_force.hpp"
#include "support/proofs.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

using DimacsRows = std::vector<std::vector<int>>;

void add_equivalence(DimacsRows& clauses, int first, int second) {
  clauses.push_back({first, -second});
  clauses.push_back({-first, second});
}

/// With the variables from 1 to `last`, in all signs.
DimacsRows all_clauses_up_to(int last) {
  DimacsRows clauses(size_t{1} << last);
  for (size_t signs = 0; signs < clauses.size(); ++signs) {
    for (int var = 1; var <= last; ++var)
      clauses[signs].push_back((signs >> (var - 1) & 1) != 0 ? -var : var);
  }
  return clauses;
}

/// Adds that `first` is true and `last` false, which only shows once variables 1 to 4 have values.
Formula refuted_by_implication(DimacsRows clauses, int first, int last) {
  for (const std::vector<int>& clause : all_clauses_up_to(4)) {
    for (const int end : {first, -last}) {
      clauses.push_back(clause);
      clauses.back().push_back(end);
    }
  }
  return formula_of(clauses);
}

/// Each variable from 6 on is equivalent to the one that `parent` gives.
Formula equivalence_tree(int size, const std::function<int(int)>& parent) {
  DimacsRows clauses;
  for (int var = 6; var <= 5 + size; ++var) add_equivalence(clauses, var, parent(var));
  return refuted_by_implication(std::move(clauses), 5, 5 + size);
}

Formula implication_chain(int size, bool closed) {
  DimacsRows clauses;
  for (int var = 5; var < 5 + size; ++var) clauses.push_back({-var, var + 1});
  if (closed) clauses.push_back({-(5 + size), 5});
  return refuted_by_implication(std::move(clauses), 5, 5 + size);
}

/// Each link of a chain of implications has a member of each of two large classes.
Formula chain_over_two_classes(int size) {
  const auto var = [](int link, int kind) { return 5 + 3 * link + kind; };
  DimacsRows clauses;
  for (int link = 0; link < size; ++link) {
    for (const int kind : {0, 1}) add_equivalence(clauses, var(link, kind), var(link + 1, kind));
    clauses.push_back({var(link, 0), var(link, 1), -var(link, 2), var(link + 1, 2)});
  }
  for (const int kind : {0, 1}) clauses.push_back({-var(0, kind), -var(0, 2)});
  return refuted_by_implication(std::move(clauses), var(0, 2), var(size, 2));
}

/// A chain of AND gates with one common input. Only the circuit shows that they are all equivalent.
Formula equivalent_gates(int size) {
  DimacsRows clauses;
  for (int gate = 7; gate <= 7 + size; ++gate) {
    clauses.push_back({-gate, gate - 1});
    clauses.push_back({-gate, 5});
    clauses.push_back({gate, -(gate - 1), -5});
  }
  return refuted_by_implication(std::move(clauses), 7, 7 + size);
}

struct PruningCost {
  /// Of the pruner, each of which does about the same amount of work.
  size_t calls = 0;
  size_t bytes = 0;
};

PruningCost cost_of_pruning(const Formula& formula, ProofLog& log) {
  ProofLog pruned("");
  Pruner pruner(formula, log, pruned);
  PruningCost cost{.calls = 2};
  while (!pruner.read_forwards()) ++cost.calls;
  pruner.conclude();
  while (!pruner.undo_from(0)) ++cost.calls;
  pruned.skip_to_end();
  LratWriter writer(formula, 1, false);
  std::string proof;
  while (const auto segment = pruned.previous_segment()) proof += writer.translate(segment->steps);
  EXPECT_EQ(objection(formula, proof), "");
  cost.bytes = proof.size();
  return cost;
}

void expect_linear_lrat(const std::function<Formula(int)>& make, bool hinted) {
  const auto cost = [&](int size) {
    const Formula formula = make(size);
    ProofLog log("", {}, hinted);
    Solo solo("cdcl:lucky=false", formula, 1, false, &log);
    EXPECT_EQ(solo.run(kPlenty), Outcome::Refuted);
    EXPECT_GE(solver_counts(solo.context().counters).substituted_variables,
              static_cast<uint64_t>(size));
    return cost_of_pruning(formula, log);
  };
  const PruningCost small = cost(3000);
  const PruningCost large = cost(30'000);
  EXPECT_LE(large.calls, 15 * small.calls);
  EXPECT_LE(large.bytes, 15 * small.bytes);
}

// The steps of earlier runs have no hints.
TEST(LratGrowth, IsLinearInAClassOfEquivalences) {
  const auto chain = [](int size) {
    return equivalence_tree(size, [](int var) { return var - 1; });
  };
  const auto shuffled_tree = [](int size) {
    Random random(1);
    const auto parent = [&](int var) {
      return std::max(5, var - 1 - static_cast<int>(random.below(3)));
    };
    return shuffled(equivalence_tree(size, parent), random);
  };
  const auto cycle = [](int size) { return implication_chain(size, true); };
  for (const bool hinted : {true, false}) {
    SCOPED_TRACE(hinted);
    expect_linear_lrat(chain, hinted);
    expect_linear_lrat(shuffled_tree, hinted);
    expect_linear_lrat(cycle, hinted);
  }
}

TEST(LratGrowth, IsLinearInEquivalentGates) { expect_linear_lrat(equivalent_gates, true); }

TEST(LratGrowth, IsLinearInTheClausesOnLargeClasses) {
  expect_linear_lrat(chain_over_two_classes, true);
}

TEST(LratGrowth, IsLinearInTheLemmasThatShareALiteral) {
  const auto cost = [](int size) {
    const Formula formula = implication_chain(size, false);
    ProofLog log("");
    for (int var = 7; var <= 5 + size; ++var) log.add(literals_of({-5, var}));
    for (int length = 4; length > 0; --length) {
      for (const std::vector<int>& lemma : all_clauses_up_to(length)) log.add(literals_of(lemma));
    }
    return cost_of_pruning(formula, log).calls;
  };
  EXPECT_LE(cost(30'000), 15 * cost(3000));
}

/// A solver whose every query must be refuted, and the ticks that it has taken.
class RefutedSeries final : private cdcl::Callbacks {
 public:
  explicit RefutedSeries(const cdcl::Settings& settings = {}) : solver_(settings, *this) {}

  void add(const std::vector<int>& clause) { solver_.add(literals_of(clause)); }
  void ask(const std::vector<int>& assumptions) {
    ASSERT_EQ(solver_.solve(literals_of(assumptions)), Status::Unsatisfiable);
    ASSERT_FALSE(solver_.failed().empty());
  }
  cdcl::Solver& solver() { return solver_; }
  Ticks ticks() const { return ticks_; }

 private:
  void spend(Ticks ticks) override { ticks_ += ticks; }

  Ticks ticks_ = 0;
  cdcl::Solver solver_;
};

TEST(SeriesGrowth, IsLinearInQueriesThatEachBringClauses) {
  using Step = void (*)(RefutedSeries&, int);
  const std::map<std::string, Step> steps{{"binary",
                                           [](RefutedSeries& series, int i) {
                                             series.add({-i, i + 1});
                                             series.ask({i, -(i + 1)});
                                           }},
                                          {"ternary",
                                           [](RefutedSeries& series, int i) {
                                             series.add({-i, -(i + 1), i + 2});
                                             series.ask({i, i + 1, -(i + 2)});
                                           }},
                                          {"unit",
                                           [](RefutedSeries& series, int i) {
                                             series.add({i});
                                             series.ask({-i});
                                           }},
                                          {"satisfied",
                                           [](RefutedSeries& series, int i) {
                                             series.add({3 * i, 3 * i + 1, 3 * i + 2});
                                             series.add({3 * i});
                                             series.ask({-3 * i});
                                           }},
                                          {"new variable", [](RefutedSeries& series, int i) {
                                             series.ask({i, -i});
                                           }}};
  for (const auto& [name, step] : steps) {
    RefutedSeries series;
    Ticks small = 0;
    for (int i = 1; i <= 5000; ++i) {
      step(series, i);
      if (i == 500) small = series.ticks();
    }
    EXPECT_LE(series.ticks(), 15 * small) << name;
  }
}

TEST(SeriesGrowth, LeavesTheVariablesOfEarlierQueriesUndecided) {
  constexpr int kQueries = 5000;
  RefutedSeries series({.modes = cdcl::Modes::Focused});
  for (int i = 1; i <= kQueries; ++i) {
    for (const int first : {1, -1}) {
      for (const int second : {1, -1})
        series.add({-3 * i, first * (3 * i + 1), second * (3 * i + 2)});
    }
    series.ask({3 * i});
  }
  EXPECT_LE(series.solver().statistics().decisions, 4U * kQueries);
}

TEST(SeriesGrowth, IsLinearInQueriesThatEachRestoreAVariable) {
  const auto ticks = [](int size) {
    RefutedSeries series;
    for (int i = 1; i <= size; ++i) {
      series.add({2 * i, -(2 * i + 1)});
      series.add({-2 * i, 2 * i + 1});
    }
    series.solver().simplify(1);
    for (int i = 1; i <= size; ++i) series.ask({2 * i, -(2 * i + 1)});
    EXPECT_EQ(series.solver().statistics().restored_clauses, 2U * size);
    return series.ticks();
  };
  EXPECT_LE(ticks(5000), 15 * ticks(500));
}

}  // namespace
}  // namespace posse::testing
