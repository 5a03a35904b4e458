#include <gtest/gtest.h>

#include <fstream>
#include <set>
#include <sstream>

#include "generate/crafted.hpp"
#include "generate/graphs.hpp"
#include "generate/random_formulas.hpp"
#include "planning/registry.hpp"
#include "planning/spec.hpp"
#include "proof/dense_variables.hpp"
#include "proof/drat.hpp"
#include "session/solver_counts.hpp"
#include "support/brute_force.hpp"
#include "support/proofs.hpp"

namespace posse::testing {
namespace {

/// The conjunction of the two, on separate variables.
Formula side_by_side(const Formula& first, const Formula& second) {
  ClauseList moved;
  for (const Clause clause : second) {
    for (const Lit lit : clause)
      moved.literals.emplace_back(lit.var() + first.variables(), lit.positive());
    moved.close();
  }
  return extended(first, moved);
}

/// Those beyond the input's in a binary proof, counted from 1.
std::set<int> defined_in(const std::string& proof, Var input_variables) {
  std::set<int> defined;
  std::istringstream text(steps_as_text(proof));
  for (std::string word; text >> word;) {
    const int var = word == "d" ? 0 : std::abs(std::stoi(word));
    if (var > static_cast<int>(input_variables)) defined.insert(var);
  }
  return defined;
}

TEST(ProofVariables, DifferBetweenRanksAndNeverWrapAround) {
  std::set<Var> taken;
  for (uint32_t rank = 0; rank < 3; ++rank) {
    ProofVariables variables(rank, 3);
    for (int i = 0; i < 4; ++i) taken.insert(variables.next(10));
  }
  EXPECT_EQ(taken.size(), 12U);
  EXPECT_EQ(*taken.begin(), 10U);
  ProofVariables last(0, 2);
  EXPECT_EQ(Lit(last.next(INT32_MAX - 1), true).dimacs(), INT32_MAX);
  EXPECT_THROW(last.next(INT32_MAX - 1), OutOfProofVariables);
}

TEST(ProofVariables, AreMostPlentifulOnTheFirstOfManyRanks) {
  constexpr uint32_t kRanks = 4096;
  std::set<Var> taken;
  for (uint32_t rank = 0; rank < kRanks; ++rank) {
    ProofVariables variables(rank, kRanks, 5);
    for (int i = 0; i < (rank < 16 ? 200 : 3); ++i)
      ASSERT_TRUE(taken.insert(variables.next(10)).second) << rank;
  }
  EXPECT_EQ(*taken.begin(), 15U);
  // Of the last 2^20 numbers, which are a 2048th of all.
  const auto supply = [](uint32_t rank) {
    ProofVariables variables(rank, kRanks);
    size_t count = 0;
    EXPECT_THROW(for (;; ++count) variables.next(INT32_MAX - (1 << 20)), OutOfProofVariables);
    return 2048 * count;
  };
  EXPECT_GT(supply(7), 29'000'000U);
  EXPECT_GT(supply(kRanks - 1), 460'000U);
}

/// As after earlier epochs that have defined all variables but two.
RunResult run_with_two_proof_variables(const std::string& portfolio, std::string& proof) {
  const Formula formula = pigeons(8, 7);
  Job job = job_for(formula, portfolio);
  job.settings.proving = true;
  job.epoch.proof_variables = INT32_MAX - 2 - formula.variables();
  SavedProof saved({.proof = ProofMark()}, formula, {}, "steps");
  struct ProofCollector final : Observer {
    bool on_proof(std::string_view more) override { return !(steps += more).empty(); }
    void on_warning(const std::string& warning) override { warnings.insert(warning); }
    std::string steps;
    std::set<std::string> warnings;
  } collector;
  LoneTransport transport;
  RankLoop loop(job, transport, collector, {}, {.saved_proof = &saved});
  loop.run();
  proof = collector.steps;
  loop.result().ranks.warnings = collector.warnings;
  return loop.result();
}

TEST(ProofVariables, AreNotNeededByCdcl) {
  std::string proof;
  const RunResult result = run_with_two_proof_variables("cdcl:factor=true:simplify=2", proof);
  ASSERT_TRUE(result.proved);
  EXPECT_EQ(objection(pigeons(8, 7), proof), "");
  EXPECT_EQ(solver_counts(result.ranks.engines.at(0).counters).added_variables, 2U);
  EXPECT_TRUE(result.ranks.warnings.empty());
}

TEST(ProofVariables, StopAnEngineThatLacksThemAndSaySo) {
  std::string proof;
  const RunResult result = run_with_two_proof_variables("counting", proof);
  EXPECT_EQ(result.verdict.status, Status::Unknown);
  EXPECT_EQ(result.verdict.reason.find("memory"), std::string::npos);
  EXPECT_FALSE(result.ranks.engines.at(0).shed);
  ASSERT_EQ(result.ranks.warnings.size(), 1U);
  EXPECT_TRUE(result.ranks.warnings.begin()->starts_with(
      "counting is stopped: its rank has used up its share of the 2^31 variables of a proof"));
}

TEST(ProofVariables, LoseTheirGapsInTheMergedProof) {
  DenseVariables dense(100, 1000);
  const auto renumbered = [&](char kind, const std::vector<int>& clause) {
    std::string steps;
    append_step(steps, kAddStep, literals_of({-1}));
    append_step(steps, kind, literals_of(clause));
    return steps_as_text(dense(steps));
  };
  EXPECT_EQ(renumbered(kAddStep, {-5'000'107, 100, 101, 48}), "-1 0\n-101 100 102 48 0\n");
  EXPECT_EQ(renumbered(kDeleteStep, {-100, 50}), "-1 0\nd -100 50 0\n");
  EXPECT_EQ(renumbered(kDeleteStep, {-101, 107, 5'000'107}), "-1 0\nd -102 103 101 0\n");
}

TEST(ProofVariables, ComeFromManyEnginesAtOnce) {
  Random random(1);
  size_t most_factoring = 0;
  size_t most_breaking = 0;
  for (uint64_t seed = 0; seed < 12; ++seed) {
    const Formula rooms = seed % 3 == 0 ? pigeons(6, 6) : pigeons(9, 8);
    const Formula formula =
        shuffled(side_by_side(rooms, tseitin(12, 4, seed % 3 != 1, random)), random);
    // Without the engines that answer at once, the others get further.
    Job job = job_for(formula,
                      seed % 3 == 1 ? "cdcl:simplify=1*3,symmetry:budget=0.01*2"
                                    : "cdcl:simplify=1*2,symmetry*2,counting*2,xor*2",
                      seed);
    job.settings.preprocess = seed % 4 == 3;
    std::string proof;
    const RunResult result = prove(job, 1 + seed % 5 * 2, proof);
    ASSERT_TRUE(result.proved) << seed;
    ASSERT_EQ(objection(formula, proof), "") << seed;

    const std::set<int> defined = defined_in(proof, formula.variables());
    ASSERT_FALSE(defined.empty()) << seed;
    EXPECT_EQ(*defined.rbegin(), formula.variables() + defined.size()) << seed;
    size_t factoring = 0;
    size_t breaking = 0;
    for (const EngineReport& engine : result.ranks.engines) {
      factoring += solver_counts(engine.counters).added_variables > 0 ? 1 : 0;
      breaking += engine.name == "symmetry" && engine.counters.iterations > 0 ? 1 : 0;
    }
    most_factoring = std::max(most_factoring, factoring);
    most_breaking = std::max(most_breaking, breaking);
  }
  EXPECT_GT(most_factoring, 1U);
  EXPECT_GT(most_breaking, 1U);
}

TEST(ProofLimits, NameRealOptionsAndStandInTheManual) {
  std::ostringstream manual;
  manual << std::ifstream(POSSE_SAMPLES "/../../docs/reference/limits.md").rdbuf();
  size_t declared = 0;
  for (const EngineKind& kind : engine_kinds()) {
    for (const ProofLimit& limit : kind.abilities.proof_limits) {
      ++declared;
      const EngineSpec engine = parse_engine(std::string(kind.name));
      if (!limit.option.empty()) {
        EXPECT_EQ(engine.options[limit.option].index(), limit.value.index()) << limit.loss;
      }
      EXPECT_NE(manual.str().find("| " + std::string(limit.loss) + " |"), std::string::npos)
          << limit.loss;
    }
  }
  EXPECT_EQ(declared, 6U);
}

}  // namespace
}  // namespace posse::testing
