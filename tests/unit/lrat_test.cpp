// LRAT from the real rank loop, on a cluster that delays and reorders messages.

#include <gtest/gtest.h>

#include <set>
#include <sstream>

#include "generate/families.hpp"
#include "generate/random_formulas.hpp"
#include "proof/lrat/pruner.hpp"
#include "proof/lrat/writer.hpp"
#include "support/brute_force.hpp"
#include "support/proofs.hpp"

namespace posse::testing {
namespace {

Formula dense_3sat(Var variables, uint64_t seed = 1) {
  Random random(seed);
  return random_ksat(3, variables, 5 * variables, random);
}

Formula of_family(const std::string& name, const std::string& option, int64_t size) {
  const FormulaFamily& family = *std::ranges::find(formula_families(), name, &FormulaFamily::name);
  Options options(family.options);
  options.set(option, size);
  Random random(1);
  return family.make(options, random);
}

struct LratCounts {
  size_t additions = 0;
  size_t rat_partners = 0;
  size_t unused = 0;
  size_t defined_variables = 0;
  size_t most_live = 0;
};

LratCounts count_lrat(const Formula& formula, const std::string& text) {
  LratCounts counts;
  std::set<int64_t> unused;
  size_t live = 0;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (line.find('d') != std::string::npos) {
      live -= static_cast<size_t>(std::ranges::count(line, ' ')) - 2;
      continue;
    }
    std::istringstream numbers(line);
    int64_t number = 0;
    numbers >> number;
    unused.insert(number);
    ++counts.additions;
    counts.most_live = std::max(counts.most_live, ++live);
    while (numbers >> number && number != 0) {
      const int64_t beyond = std::max<int64_t>(0, std::abs(number) - formula.variables());
      counts.defined_variables = std::max(counts.defined_variables, static_cast<size_t>(beyond));
    }
    while (numbers >> number) {
      counts.rat_partners += number < 0 ? 1 : 0;
      unused.erase(number);
    }
  }
  counts.unused = unused.size() - 1;  // nothing uses the empty clause
  return counts;
}

class Lrat : public ::testing::TestWithParam<const char*> {};

TEST_P(Lrat, OfSmallFormulasPasses) {
  int proved = 0;
  for (uint64_t seed = 0; seed < 48; ++seed) {
    const Formula formula = small_formula(seed);
    Job job = job_for(formula, GetParam(), seed);
    job.settings.preprocess = seed % 3 == 0;
    std::string proof;
    const RunResult result = prove_in_lrat(job, formula, 1 + seed % 5, seed % 2 == 0, proof);
    ASSERT_EQ(result.proof_fault, "") << seed;
    ASSERT_EQ(result.proved, !Models(formula).satisfiable()) << seed;
    if (result.proved) {
      ASSERT_EQ(objection(formula, proof), "") << seed;
    }
    proved += result.proved ? 1 : 0;
  }
  EXPECT_GT(proved, 10);
}

TEST_P(Lrat, OfSearchesOverManyRoundsPasses) {
  for (const uint32_t ranks : {1, 2, 6}) {
    const Formula formula = dense_3sat(150, ranks);
    Job job = job_for(formula, GetParam(), ranks);
    job.settings.preprocess = ranks == 6;
    std::string proof;
    const RunResult result = prove_in_lrat(job, formula, ranks, true, proof);
    ASSERT_TRUE(result.proved) << result.proof_fault;
    EXPECT_EQ(objection(formula, proof), "");
    // Only where two ranks have derived one clause can the second one's antecedents be idle.
    const LratCounts counts = count_lrat(formula, proof);
    EXPECT_LE(counts.unused, ranks == 1 ? 0 : counts.additions / 20);
  }
}

INSTANTIATE_TEST_SUITE_P(
    Portfolios, Lrat,
    ::testing::Values("auto", "classic", "lookahead", "satz,dp:model-splitting=full,walksatz",
                      "cdcl:simplify=1,cdcl:mode=stable,walksat",
                      "cdcl:cubes=true:cube-conflicts=20:original=false,lookahead",
                      "chsat:propagate=1:shorten=1:retrace=1:max-nogoods=100",
                      "xor,counting,symmetry"));

TEST(Lrat, OfThePublishedChSatPasses) {
  const Formula formula = dense_3sat(14, 2);
  for (const char* engine : {"chsat", "chsat:forced=figure", "chsat:shorten=true"}) {
    std::string proof;
    ASSERT_TRUE(prove_in_lrat(job_for(formula, engine), formula, 2, false, proof).proved);
    EXPECT_EQ(objection(formula, proof), "") << engine;
  }
}

TEST(Lrat, CoversTheDefinitionsOfEachEngine) {
  const Formula pigeons = of_family("pigeons", "holes", 7);
  const Formula parities = of_family("tseitin", "vertices", 40);
  for (const auto& [engine, formula] : {std::pair{"xor", parities},
                                        {"cdcl:factor=true:simplify=2", pigeons},
                                        {"counting", pigeons},
                                        {"symmetry", pigeons}}) {
    for (const uint32_t ranks : {1, 3}) {
      std::string proof;
      const RunResult result = prove_in_lrat(job_for(formula, engine), formula, ranks, true, proof);
      ASSERT_TRUE(result.proved) << engine << result.proof_fault;
      EXPECT_EQ(objection(formula, proof), "") << engine;
      const LratCounts counts = count_lrat(formula, proof);
      EXPECT_GT(counts.defined_variables, 0U) << engine;
      EXPECT_GT(counts.rat_partners, 0U) << engine;
    }
  }
}

TEST(Lrat, CrossesSixteenRanksWithOnlyWhatIsNeeded) {
  const Formula formula = dense_3sat(210);
  Job job = job_for(formula, "cdcl*3,lookahead");
  job.settings.proving = job.settings.lrat = true;
  std::string steps;
  size_t needs = 0;
  const auto tap = [&](const Message& message) {
    if (const auto* asked = std::get_if<ProofNeeds>(&message)) needs += asked->needs.size();
  };
  const RunResult result =
      run_cluster(job, 16, {.longest_delay = 9, .tap = tap, .slow_rank = 5, .proof = &steps});
  ASSERT_TRUE(result.proved) << result.proof_fault;
  EXPECT_GT(needs, 0U);
  const std::string proof(LratWriter(formula, 16, true).translate(steps));
  EXPECT_EQ(objection(formula, proof), "");
  // Rank 0 has received little besides what it wrote, and clauses go once they are spent.
  const LratCounts counts = count_lrat(formula, proof);
  size_t received = 0;
  NeededStep step;
  for (std::string_view rest = steps; !rest.empty(); ++received) step.take_from(rest);
  EXPECT_LE(received, counts.additions + counts.additions / 10);
  EXPECT_LT(counts.most_live, counts.additions / 2);
}

TEST(Lrat, NumbersTheClausesAsTheFileHasThem) {
  const Formula formula = formula_of({{3, -3}, {1, 1}, {-1, 2, 2}, {-1, 2}, {-1, -2}});
  std::string proof;
  ASSERT_TRUE(prove_in_lrat(job_for(formula, "cdcl"), formula, 2, true, proof).proved);
  EXPECT_EQ(proof, "6 1 0 2 0\n7 -1 2 0 3 0\n8 2 0 6 7 0\n9 0 6 8 5 0\n");
}

TEST(Lrat, DoesNotChangeTheSearch) {
  const Formula formula = dense_3sat(150);
  const Job job = job_for(formula, "cdcl");
  std::string proof;
  EXPECT_EQ(total(prove_in_lrat(job, formula, 3, false, proof), &Counters::conflicts),
            total(run_cluster(job, 3), &Counters::conflicts));
}

TEST(Lrat, CanBeGivenUpAtAnyPoint) {
  Job job = job_for(dense_3sat(60), "cdcl");
  job.settings.proving = job.settings.lrat = true;
  for (uint64_t patience = 0; patience < 60; patience += 10) {
    std::string steps;
    const RunResult result = run_cluster(
        job, 5, {.seed = patience, .longest_delay = 30, .proof = &steps, .proof_calls = patience});
    EXPECT_EQ(result.verdict.status, Status::Unsatisfiable);
    EXPECT_FALSE(result.proved);
  }
}

/// The text of the LRAT proof that one log gives.
std::string pruned_alone(const Formula& formula, ProofLog& log) {
  ProofLog pruned("");
  Pruner pruner(formula, log, pruned);
  while (!pruner.read_forwards()) continue;
  pruner.conclude();
  while (!pruner.undo_from(0)) continue;
  pruned.skip_to_end();
  LratWriter writer(formula, 1, true);
  std::string text;
  while (const auto segment = pruned.previous_segment()) text += writer.translate(segment->steps);
  return text;
}

Formula all_of_three() {
  return formula_of({{1, 2, 3},
                     {1, 2, -3},
                     {1, -2, 3},
                     {1, -2, -3},
                     {-1, 2, 3},
                     {-1, 2, -3},
                     {-1, -2, 3},
                     {-1, -2, -3}});
}

TEST(Pruner, DropsIdleStepsAndOutlivesStaleHints) {
  const Formula formula = all_of_three();
  ProofLog log("", {}, true);
  log.add(literals_of({-2, -3}));
  log.remove(literals_of({-2, -3}));
  log.remove(literals_of({-2, -3}));
  log.add(literals_of({3, -3}));
  log.hint(std::array{hash_of(literals_of({1, 2})), hash_of(formula[0]),
                      hash_of(literals_of({-2, -3}))});
  log.add(literals_of({1, 2, 1}));
  log.hint(std::array{hash_of(literals_of({3})), hash_of(formula[7])});
  log.add(literals_of({1}));
  log.remove(literals_of({1, 2}));
  log.add(literals_of({2}));
  log.add({});
  const std::string proof = pruned_alone(formula, log);
  EXPECT_EQ(objection(formula, proof), "");
  const LratCounts counts = count_lrat(formula, proof);
  EXPECT_EQ(counts.additions, 5U) << proof;  // with the unit that propagation finds last
  EXPECT_EQ(counts.unused, 0U);
}

TEST(Pruner, RefusesALemmaThatDoesNotFollow) {
  ProofLog log("", {}, true);
  log.add(literals_of({1}));
  log.add(literals_of({2}));
  EXPECT_THROW(pruned_alone(all_of_three(), log), std::runtime_error);
}

}  // namespace
}  // namespace posse::testing
