// Proofs without new variables and without RAT steps.

#include <gtest/gtest.h>

#include <fstream>
#include <sstream>

#include "generate/crafted.hpp"
#include "generate/graphs.hpp"
#include "generate/random_formulas.hpp"
#include "planning/plan.hpp"
#include "planning/registry.hpp"
#include "searches/structure/narrow_sum_proof.hpp"
#include "support/brute_force.hpp"
#include "support/proofs.hpp"

namespace posse::testing {
namespace {

enum class ProofSteps { None, AllRup, Extended };

/// A checked LRAT proof tells its RAT steps by their negative hints, or by having no hint.
ProofSteps steps_for(const Formula& formula, const std::string& portfolio, bool extension,
                     uint32_t ranks = 1, uint64_t seed = 1) {
  Job job = job_for(formula, portfolio, seed);
  job.settings.extension = extension;
  std::string proof;
  const RunResult result = prove_in_lrat(job, formula, ranks, true, proof);
  EXPECT_EQ(result.proof_fault, "");
  EXPECT_EQ(result.proved, result.verdict.status == Status::Unsatisfiable);
  if (!result.proved) return ProofSteps::None;
  EXPECT_EQ(objection(formula, proof), "");
  std::istringstream lines(proof);
  for (std::string line; std::getline(lines, line);) {
    if (line.find('d') != std::string::npos) continue;
    std::istringstream numbers(line.substr(line.find(' ')));
    for (int64_t lit = 0; numbers >> lit && lit != 0;) {
      if (std::abs(lit) > formula.variables()) return ProofSteps::Extended;
    }
    std::string hints;
    std::getline(numbers, hints);
    if (hints == " 0" || hints.find('-') != std::string::npos) return ProofSteps::Extended;
  }
  return ProofSteps::AllRup;
}

Formula odd_tseitin(uint32_t vertices, uint64_t seed = 1) {
  Random random(seed);
  return tseitin(vertices, 4, true, random);
}

TEST(NoExtension, ChangesTheProofsOfTheEnginesThatDefine) {
  for (const auto& [portfolio, formula] : {std::pair{"xor", odd_tseitin(12)},
                                           {"cdcl:simplify=2", pigeons(8, 7)},
                                           {"symmetry", pigeons(7, 6)},
                                           {"counting,cdcl:factor=false", pigeons(8, 7)},
                                           {"auto", pigeons(8, 7)}}) {
    SCOPED_TRACE(portfolio);
    EXPECT_EQ(steps_for(formula, portfolio, true), ProofSteps::Extended);
    EXPECT_EQ(steps_for(formula, portfolio, false, 1), ProofSteps::AllRup);
    EXPECT_EQ(steps_for(formula, portfolio, false, 3), ProofSteps::AllRup);
  }
  // The stand-in for xor's own CDCL.
  EXPECT_EQ(steps_for(pigeons(8, 7), "xor", true), ProofSteps::Extended);
  EXPECT_EQ(steps_for(pigeons(8, 7), "xor", false), ProofSteps::AllRup);
}

TEST(NoExtension, HoldsForEveryEngine) {
  for (const EngineKind& kind : engine_kinds()) {
    // It needs a library, and takes no part in proofs.
    if (kind.abilities.check != nullptr) continue;
    SCOPED_TRACE(kind.name);
    const std::string portfolio = std::string(kind.name) + ",cdcl:simplify=1";
    const bool alone = parse_engine(kind.name).complete();
    for (const Formula& formula : {pigeons(5, 4), odd_tseitin(6)})
      EXPECT_EQ(steps_for(formula, alone ? std::string(kind.name) : portfolio, false),
                ProofSteps::AllRup);
  }
}

TEST(NoExtension, LeavesEveryAnswerRight) {
  for (uint64_t seed = 0; seed < 60; ++seed) {
    const Formula formula = small_formula(seed);
    EXPECT_EQ(steps_for(formula, "xor,counting,symmetry", false, 1 + seed % 3, seed),
              Models(formula).satisfiable() ? ProofSteps::None : ProofSteps::AllRup)
        << seed;
  }
}

TEST(NoExtension, LeavesXorItsNarrowSums) {
  Random random(1);
  EXPECT_EQ(steps_for(shuffled(dubois(500), random), "xor:complete=false", false),
            ProofSteps::AllRup);
  for (uint64_t seed = 0; seed < 5; ++seed)
    EXPECT_EQ(steps_for(odd_tseitin(16, seed), "xor:complete=false", false), ProofSteps::AllRup);
  EXPECT_EQ(steps_for(odd_tseitin(200), "xor:complete=false", false), ProofSteps::None);
}

TEST(NoExtension, CountsTheLemmasOfASumBeforeItWritesThem) {
  const std::vector<Parity> ring{
      {{0, 1, 2}, true}, {{2, 3, 4}, false}, {{0, 3, 5}, false}, {{1, 4, 5, 6}, false}};
  Meter meter(nullptr);
  const NarrowSumProof proof(ring, std::array{0U, 1U, 2U, 3U}, meter);
  ProofLog log("");
  proof.write(log, meter);
  std::istringstream lines(logged(log));
  uint64_t added = 0;
  std::string last;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with('d')) continue;
    ++added;
    last = line;
  }
  EXPECT_EQ(added, proof.lemmas());
  EXPECT_EQ(last, "7 0");
}

TEST(NoExtension, HasLimitsThatNameRealOptionsAndStandInTheManual) {
  std::ostringstream manual;
  manual << std::ifstream(POSSE_SAMPLES "/../../docs/reference/limits.md").rdbuf();
  size_t declared = 0;
  for (const EngineKind& kind : engine_kinds()) {
    for (const ProofLimit& limit : kind.abilities.extension_limits) {
      ++declared;
      EXPECT_EQ(Options(kind.options)[limit.option].index(), limit.value.index()) << limit.loss;
      EXPECT_NE(manual.str().find("| " + std::string(limit.loss) + " |"), std::string::npos)
          << limit.loss;
    }
  }
  EXPECT_GT(declared, 0U);
}

TEST(NoExtension, ChangesNoPlanWithoutAProof) {
  Job job = job_for(pigeons(3, 2), "cdcl");
  job.settings.extension = false;
  EXPECT_EQ(Plan(job, 1).slots(0)[0].engine.text(), "cdcl");
  job.settings.proving = true;
  EXPECT_EQ(Plan(job, 1).slots(0)[0].engine.text(), "cdcl:factor=false");
  EXPECT_EQ(Plan(job, 1).switched_off(), "factor");
}

}  // namespace
}  // namespace posse::testing
