// Finding symmetries and cutting them. symmetry_proof_test.cpp has their proofs.
#include <gtest/gtest.h>

#include <set>

#include "generate/crafted.hpp"
#include "generate/graphs.hpp"
#include "generate/random_formulas.hpp"
#include "searches/structure/symmetry/clique.hpp"
#include "searches/structure/symmetry/fixing.hpp"
#include "searches/structure/symmetry/full_cliques.hpp"
#include "searches/structure/symmetry/generators.hpp"
#include "searches/structure/symmetry/graph.hpp"
#include "searches/structure/symmetry/group.hpp"
#include "support/brute_force.hpp"
#include "support/effort.hpp"
#include "support/solo.hpp"
#include "support/symmetric.hpp"

namespace posse::testing {
namespace {

using symmetry::Permutation;

symmetry::ClauseSet distinct_clauses_of(const Formula& formula) {
  symmetry::ClauseSet set(formula.size());
  for (const Clause clause : formula) {
    std::vector<Lit> literals(clause.begin(), clause.end());
    set.add(literals);
  }
  return set;
}

std::vector<Permutation> generators_of(const Formula& formula) {
  Meter meter;
  std::vector<Permutation> generators;
  symmetry::find_generators(formula.variables(), distinct_clauses_of(formula), meter, kPlenty,
                            [&](Permutation found) { generators.push_back(std::move(found)); });
  return generators;
}

bool maps_to_itself(const Formula& formula, const Permutation& permutation) {
  std::set<std::set<Lit>> clauses;
  std::set<std::set<Lit>> images;
  for (const Clause clause : formula) {
    clauses.emplace(clause.begin(), clause.end());
    std::set<Lit> image;
    for (const Lit lit : clause) image.insert(symmetry::mapped_by(permutation, lit));
    images.insert(image);
  }
  return clauses == images;
}

/// Each vertex of the graph with these `cliques` has one of the colours.
Formula colouring_of(Var vertices, const std::vector<std::vector<Var>>& cliques, Var colours) {
  ClauseList clauses;
  for (Var var = 0; var < vertices * colours; ++var) {
    clauses.literals.emplace_back(var, true);
    if ((var + 1) % colours == 0) clauses.close();
  }
  for (const std::vector<Var>& clique : cliques) {
    for (size_t pair = 0; pair < clique.size() * clique.size(); ++pair) {
      const Var one = clique[pair / clique.size()];
      const Var other = clique[pair % clique.size()];
      for (Var colour = 0; one < other && colour < colours; ++colour)
        clauses.add({Lit(one * colours + colour, false), Lit(other * colours + colour, false)});
    }
  }
  return {vertices * colours, std::move(clauses)};
}

TEST(SymmetryGraph, AcceptsExactlyTheSymmetries) {
  Random random(1);
  std::array<size_t, 2> answers{};
  for (uint64_t trial = 0; trial < seeds(60); ++trial) {
    const Formula formula = symmetric_formula(6, true, random);
    const symmetry::ClauseSet clauses = distinct_clauses_of(formula);
    Meter meter;
    symmetry::Graph graph(6, clauses, meter);
    for (int attempt = 0; attempt < 100; ++attempt) {
      std::vector<Var> order{0, 1, 2, 3, 4, 5};
      std::swap(order[random.below(6)], order[attempt % 6]);
      if (attempt % 2 == 0) std::swap(order[random.below(6)], order[attempt % 5]);
      Permutation moves;
      for (Var var = 0; var < 6; ++var) {
        if (order[var] != var) moves.emplace_back(var, Lit(order[var], random.coin()));
      }
      if (moves.empty()) continue;
      const bool expected = maps_to_itself(formula, moves);
      ASSERT_EQ(graph.is_symmetry(moves), expected) << trial;
      ++answers[expected ? 1 : 0];
    }
  }
  EXPECT_GT(std::ranges::min(answers), 0U);
}

TEST(SymmetryGraph, RefusesAMapThatIsNoPermutation) {
  const symmetry::ClauseSet clauses = distinct_clauses_of(formula_of({{1, 3}, {2, 3}}));
  Meter meter;
  EXPECT_FALSE(symmetry::Graph(3, clauses, meter).is_symmetry({{0, Lit(1, true)}}));
}

TEST(SymmetryGenerators, AreSwapsOfRowsColumnsAndPointsInAnyOrder) {
  Random random(1);
  // With the orbits of the literals, and the most variables that a swap moves.
  for (const auto& [plain, orbits, widest] :
       {std::tuple(pigeons(9, 7), 2U, 18U), std::tuple(ramsey(9, 3, 4), 2U, 14U),
        std::tuple(colouring({30, 6, 0.4, false, false}, random), 60U, 60U)}) {
    const Formula formula = shuffled(plain, random);
    const std::vector<Permutation> generators = generators_of(formula);
    for (const Permutation& generator : generators) {
      EXPECT_TRUE(maps_to_itself(formula, generator));
      EXPECT_LE(generator.size(), widest);
    }
    Meter meter;
    symmetry::Group group(formula.variables(), meter);
    group.reset(generators, [](Var /*var*/) { return true; });
    EXPECT_EQ(group.moved_variables(), formula.variables());
    EXPECT_EQ(group.representatives().size(), orbits);
  }
  EXPECT_TRUE(generators_of(random_ksat(3, 50, 400, random)).empty());
}

TEST(SymmetryGroup, ReachesEachLiteralOfAnOrbitAndKeepsSymmetriesThatLeaveOne) {
  Random random(1);
  size_t reached = 0;
  size_t kept = 0;
  for (uint32_t trial = 0; trial < 40; ++trial) {
    const Formula formula = trial == 0 ? pigeons(5, 4) : symmetric_formula(10, false, random);
    Meter meter;
    symmetry::Group group(formula.variables(), meter);
    group.reset(generators_of(formula), [](Var /*var*/) { return true; });
    if (group.representatives().empty()) continue;
    const Lit root = group.representatives().back();
    for (const Lit lit : group.explore(root)) {
      ASSERT_EQ(symmetry::mapped_by(group.from_root(lit), root), lit) << trial;
      ASSERT_TRUE(maps_to_itself(formula, group.from_root(lit))) << trial;
      ++reached;
    }
    const std::vector<Permutation> stabilizer = group.take_stabilizer(root);
    for (const Permutation& generator : stabilizer) {
      ASSERT_EQ(symmetry::mapped_by(generator, root), root) << trial;
      ASSERT_TRUE(maps_to_itself(formula, generator)) << trial;
    }
    kept += stabilizer.size();
    ASSERT_TRUE(trial > 0 || stabilizer.size() == 3 + 2);
  }
  EXPECT_GT(reached, 100U);
  EXPECT_GT(kept, 20U);
}

TEST(LargeClique, IsTheLargestWithinItsBudget) {
  constexpr Var kVertices = 12;
  Random random(1);
  for (uint64_t trial = 0; trial < seeds(30); ++trial) {
    std::array<uint32_t, kVertices> adjacent{};
    std::vector<Lit> all;
    for (Var one = 0; one < kVertices; ++one) {
      all.emplace_back(one, true);
      for (Var other = 0; other < one; ++other) {
        if (!random.chance(0.6)) continue;
        adjacent[one] |= 1U << other;
        adjacent[other] |= 1U << one;
      }
    }
    const auto is_clique = [&](uint32_t set) {
      return std::ranges::all_of(all, [&](Lit lit) {
        return (set >> lit.var() & 1) == 0 || (set & ~adjacent[lit.var()]) == 1U << lit.var();
      });
    };
    int largest = 0;
    for (uint32_t set = 0; set < 1U << kVertices; ++set)
      largest = std::max(largest, is_clique(set) ? std::popcount(set) : 0);
    const auto neighbours = [&](Lit lit) {
      std::vector<Lit> around = all;
      std::erase_if(around,
                    [&](Lit other) { return (adjacent[lit.var()] >> other.var() & 1) == 0; });
      return around;
    };
    Meter meter;
    uint32_t found = 0;
    for (const Lit lit : symmetry::large_clique(all, neighbours, kVertices, meter, kPlenty))
      found |= 1U << lit.var();
    EXPECT_TRUE(is_clique(found));
    EXPECT_EQ(std::popcount(found), largest);
  }
}

TEST(SymmetryFixing, KeepsAModelIfThereIsOne) {
  Random random(1);
  std::array<size_t, 2> cuts{};
  for (uint64_t trial = 0; trial < seeds(1000); ++trial) {
    const Formula formula = symmetric_formula(6 + trial % 7, true, random);
    Meter meter;
    symmetry::Remainder rest(formula, meter);
    for (const symmetry::Cut& cut : fix_symmetries(rest, {kPlenty}, meter, [](double) {}).cuts)
      ++cuts[cut.fixes_leader ? 1 : 0];
    ClauseList added;
    for (const auto& [lit, cause] : rest.trail()) added.add({lit});
    for (uint32_t id = formula.size(); id < rest.clauses(); ++id) added.add(rest[id]);
    ASSERT_TRUE(!rest.is_refuted() && Models(extended(formula, added)).satisfiable()) << trial;
    ASSERT_LT(meter.spent(), kPlenty / 100) << trial;
  }
  EXPECT_GT(std::ranges::min(cuts), seeds(1000) / 10);
}

TEST(SymmetryFixing, EndsThoughEquivalentLiteralsStaySymmetric) {
  Meter meter;
  symmetry::Remainder rest(
      formula_of({{1, -2}, {-1, 2}, {1, 2, 3, 4}, {-1, -2, -3}, {3, -4}, {-3, 4, -1, -2}}), meter);
  size_t found = 0;
  fix_symmetries(rest, {kPlenty}, meter, [&](double /*share*/) { ++found; });
  EXPECT_EQ(found, 1U);
}

TEST(SymmetryFixing, FindsACliqueOfTooManyVerticesInADenserGraph) {
  Random random(1);
  std::vector<std::vector<Var>> cliques{{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}};
  for (Var pair = 0; pair < 80 * 80; ++pair) {
    if (random.chance(pair / 80 > 12 && pair % 80 > 12 ? 0.3 : 0.05))
      cliques.push_back({pair / 80, pair % 80});
  }
  Solo solo("symmetry", shuffled(colouring_of(80, cliques, 12), random));
  EXPECT_EQ(solo.run(kPlenty), Outcome::Refuted);
  EXPECT_EQ(solo.context().counters.conflicts, 0U);
}

/// In ticks: a tenth of the size takes about a tenth of the work.
TEST(SymmetryEngine, ReadsALongClauseOnlyAFewTimes) {
  const auto work_for = [](Var size, bool is_ring) {
    ClauseList clauses;
    for (Var var = 0; var < size; ++var) clauses.literals.emplace_back(var, true);
    clauses.close();
    for (Var var = 0; var < (is_ring ? size : size - 1); ++var)
      clauses.add({Lit(var, false), Lit((var + 1) % size, false)});
    Solo solo("symmetry:complete=false:least-worth=1e9", {size, std::move(clauses)});
    EXPECT_EQ(solo.run(kPlenty), Outcome::Exhausted);
    EXPECT_GT(solo.context().counters.iterations, 0U);
    return solo.context().meter.spent();
  };
  for (const bool is_ring : {false, true})
    EXPECT_LT(work_for(15'000, is_ring), 15 * work_for(1500, is_ring));
}

TEST(SymmetryEngine, TriesAgainWithALargerBudgetIfItPersists) {
  const std::string spec = "symmetry:complete=false:least-worth=1e9:budget=0.00001";
  EXPECT_EQ(Solo(spec, pigeons(12, 11)).run(kPlenty), Outcome::Exhausted);
  EXPECT_EQ(Solo(spec + ":persist=true", pigeons(12, 11)).run(kPlenty), Outcome::Refuted);
  EXPECT_EQ(Solo(spec + ":persist=true", pigeons(11, 11)).run(kPlenty), Outcome::Exhausted);
}

TEST(FullCliques, GiveEachColourOfEachCliqueThatNeedsAll) {
  Random random(1);
  Meter meter;
  const std::vector<std::vector<Var>> cliques{{0, 1, 2, 3}, {1, 2, 3, 4}, {0, 5, 6}};
  const Formula formula = shuffled(colouring_of(7, cliques, 4), random);
  EXPECT_EQ(symmetry::columns_of_full_cliques(formula, meter, kPlenty).size(), 8U);
  EXPECT_TRUE(
      symmetry::columns_of_full_cliques(colouring_of(7, cliques, 5), meter, kPlenty).empty());
}

TEST(FullCliques, FollowFromTheFormulaThoughExclusionsAreMissing) {
  Random random(1);
  std::array<size_t, 2> formulas{};
  const Formula whole = colouring_of(4, {{0, 1, 2, 3}}, 4);
  for (uint64_t trial = 0; trial < seeds(60); ++trial) {
    ClauseList clauses;
    for (const Clause clause : whole) {
      if (clause.size() > 2 || !random.chance(0.03)) clauses.add(clause);
    }
    for (Var var = 0; var < 16; ++var)
      clauses.add({Lit(var, false), Lit((var + 1 + random.below(15)) % 16, false)});
    const Formula formula(16, std::move(clauses));
    Meter meter;
    const ClauseList columns = symmetry::columns_of_full_cliques(formula, meter, kPlenty);
    const Models models(formula);
    for (const Clause column : columns) ASSERT_TRUE(models.imply(column)) << trial;
    ++formulas[columns.empty() ? 0 : 1];
  }
  EXPECT_GT(std::ranges::min(formulas), 0U);
}

TEST(SymmetryEngine, OffersItsCutsOnlyIfTheyAreWorthAnEpochAndOneMayFollow) {
  Random random(1);
  const Formula formula = colouring({40, 6, 0.3, true, false}, random);
  const auto offers = [&](const char* spec, RestrictionBox box, bool preprocess = false) {
    Solo solo(spec, formula, 1, preprocess);
    solo.ports().restrictions = std::move(box);
    solo.run(kPlenty);
    return solo.ports().restrictions.offered.has_value();
  };
  EXPECT_TRUE(offers("symmetry", {true, false, {}}));
  EXPECT_FALSE(offers("symmetry", {false, false, {}}));
  EXPECT_FALSE(offers("symmetry", {true, true, {}}));
  EXPECT_FALSE(offers("symmetry:least-worth=100", {true, false, {}}));
  EXPECT_FALSE(offers("symmetry:least-worth=0", {true, false, {}}, true));
}

}  // namespace
}  // namespace posse::testing
