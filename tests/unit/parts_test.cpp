// Proofs in parts: from the real rank loop, and written out here to be wrong in one way each.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "base/text.hpp"
#include "check/parts/part_reader.hpp"
#include "check/parts/parts_checker.hpp"
#include "check/parts/stretches.hpp"
#include "generate/crafted.hpp"
#include "generate/graphs.hpp"
#include "generate/random_formulas.hpp"
#include "posse/error.hpp"
#include "proof/drat.hpp"
#include "proof/parts.hpp"
#include "runtime/ring.hpp"
#include "support/brute_force.hpp"
#include "support/proofs.hpp"
#include "support/threads.hpp"

namespace posse::testing {
namespace {

class ProofInParts : public ::testing::Test {
 protected:
  static constexpr uint32_t kRun = 0xabc;

  void SetUp() override { ASSERT_NE(mkdtemp(folder_.data()), nullptr); }
  void TearDown() override { std::filesystem::remove_all(folder_); }

  RunResult solve(const Formula& formula, Job job, uint32_t ranks, Network network = {}) {
    job.settings.proving = job.settings.lrat = true;
    job.settings.proof_parts = folder_;
    job.settings.proof_run = kRun;
    std::string manifest = manifest_head(kRun, formula);
    network.seed = job.settings.seed;
    network.proof = &manifest;
    RunResult result = run_cluster(job, ranks, network);
    std::ofstream(manifest_in(folder_)) << manifest;
    return result;
  }

  /// With a manifest that fits them. `bodies` lack their first lines.
  void store(const Formula& formula, const std::vector<std::string>& bodies) {
    std::ofstream manifest(manifest_in(folder_));
    manifest << manifest_head(kRun, formula);
    for (uint32_t rank = 0; rank < bodies.size(); ++rank) {
      const PartPlace place{folder_, kRun, rank, static_cast<uint32_t>(bodies.size())};
      const std::string bytes = place.head() + bodies[rank];
      std::ofstream(place.path()) << bytes;
      manifest << place.manifest_lines(bytes.size(), crc_of(bytes));
    }
  }

  /// A part's steps are given as words, each list with its 0.
  void spell(const Formula& formula, std::vector<std::string> parts) {
    for (std::string& part : parts) {
      std::istringstream words(std::exchange(part, {}));
      for (std::string word; words >> word;) {
        std::array<char, 10> bytes{};
        const auto number = parse_number<int64_t>(word);
        part += number ? std::string(bytes.data(), encode_number(*number, bytes.data())) : word;
      }
    }
    store(formula, parts);
  }

  std::string fault(const Formula& formula, uint32_t ranks) {
    const Manifest manifest = Manifest::open(folder_, formula);
    PartsVerdict verdict;
    on_ranks(ranks, [&](World& world) {
      Ring ring(world.transport());
      const auto shift = [&](uint32_t distance, std::string bytes) {
        return ring.shift(distance, std::move(bytes));
      };
      const uint32_t rank = world.transport().rank();
      PartsVerdict own = check_parts(formula, manifest, {rank, ranks, shift});
      if (rank == 0) verdict = std::move(own);
    });
    additions_ = verdict.additions;
    return verdict.fault;
  }

  /// On any number of ranks, up to more than there are steps.
  void expect_fault(const Formula& formula, std::string_view cause) {
    for (const uint32_t ranks : {1, 2, 3, 5, 8, 29}) {
      const std::string found = fault(formula, ranks);
      EXPECT_TRUE(cause.empty() ? found.empty() : found.find(cause) != std::string::npos)
          << ranks << " ranks: " << found;
    }
  }

  size_t count_steps(const Formula& formula, const std::function<bool(const PartStep&)>& counts) {
    const Manifest manifest = Manifest::open(folder_, formula);
    size_t count = 0;
    for (uint32_t part = 0; part < manifest.parts.size(); ++part) {
      PartReader reader(manifest, part, 100);
      for (PartStep step; reader.next(step);) count += counts(step) ? 1 : 0;
    }
    return count;
  }
  size_t count_steps(const Formula& formula, PartStep::Kind kind) {
    return count_steps(formula, [&](const PartStep& step) { return step.kind == kind; });
  }

  std::string folder_ = ::testing::TempDir() + "posse-parts-XXXXXX";
  uint64_t additions_ = 0;
};

TEST_F(ProofInParts, OfSmallFormulasPasses) {
  int proved = 0;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    const Formula formula = small_formula(seed);
    Job job = job_for(formula, seed % 2 == 0 ? "auto" : "classic", seed);
    job.settings.preprocess = seed % 3 == 0;
    const RunResult result = solve(formula, job, 1 + seed % 5);
    ASSERT_EQ(result.proof_fault, "") << seed;
    ASSERT_EQ(result.proved, !Models(formula).satisfiable()) << seed;
    if (!result.proved) continue;
    ASSERT_EQ(fault(formula, 1 + seed % 3), "") << seed;
    ++proved;
  }
  EXPECT_GT(proved, 10);
}

TEST_F(ProofInParts, HasEachStepCheckedOnceOnAnyNumberOfRanks) {
  Random random(1);
  const Formula formula = random_ksat(3, 190, 950, random);
  for (const char* portfolio : {"cdcl*3,lookahead", "lookahead", "auto"}) {
    const Network network{.longest_delay = 9, .slow_rank = 5};
    ASSERT_TRUE(solve(formula, job_for(formula, portfolio), 11, network).proved) << portfolio;
    EXPECT_GT(count_steps(formula, PartStep::Kind::Import), 0U) << portfolio;
    for (const uint32_t ranks : {1, 2, 7, 16}) {
      EXPECT_EQ(fault(formula, ranks), "") << portfolio;
      EXPECT_EQ(additions_, count_steps(formula, PartStep::Kind::Addition)) << portfolio;
    }
  }
}

TEST_F(ProofInParts, CoversTheDefinitionsOfEachEngine) {
  Random random(1);
  const Formula rooms = pigeons(8, 7);
  for (const auto& [engine, formula] : {std::pair{"xor", tseitin(40, 4, true, random)},
                                        {"cdcl:factor=true:simplify=2", rooms},
                                        {"counting", rooms},
                                        {"symmetry", rooms}}) {
    ASSERT_TRUE(solve(formula, job_for(formula, engine), 3).proved) << engine;
    EXPECT_EQ(fault(formula, 4), "") << engine;
    const auto has_partner = [](const PartStep& step) {
      return step.kind == PartStep::Kind::Addition && !step.ids.empty() && step.ids[0] < 0;
    };
    EXPECT_GT(count_steps(formula, has_partner), 0U) << engine;
  }
}

TEST_F(ProofInParts, CarriesAddedVariablesThroughEpochsAndCheckpoints) {
  const Formula formula = pigeons(11, 10);
  Job job = job_for(formula, "cdcl:simplify=1,cdcl:probe-interval=3,dp");
  job.settings.checkpointing = true;
  Disk disk;
  std::vector<EpochStart> epochs;
  const EpochPolicy policy = [&](const EpochStart& /*start*/, const Progress& progress) {
    const bool is_due = epochs.size() < 3 && progress.cdcl.has_value();
    return is_due ? std::optional(EpochChange{.simplifies = true, .ranks = 3}) : std::nullopt;
  };
  ASSERT_TRUE(
      solve(formula, job, 4, {.disk = &disk, .epoch_policy = policy, .epochs = &epochs}).proved);
  ASSERT_EQ(epochs.size(), 3U);
  EXPECT_EQ(Manifest::open(folder_, formula).parts.size(), 3U);
  EXPECT_EQ(fault(formula, 2), "");
  const auto imports_added_variable = [&](const PartStep& step) {
    return step.kind == PartStep::Kind::Import && std::ranges::any_of(step.clause, [&](Lit lit) {
             return lit.var() >= formula.variables();
           });
  };
  EXPECT_GT(count_steps(formula, imports_added_variable), 0U);

  // From the checkpoint that has the answer.
  ASSERT_TRUE(solve(formula, job, 2, {.disk = &disk}).proved);
  EXPECT_EQ(fault(formula, 3), "");
}

TEST_F(ProofInParts, CanBeGivenUpAtAnyPoint) {
  const Formula formula = pigeons(5, 4);
  int given_up = 0;
  for (uint64_t patience = 0; patience < 400; patience += 13) {
    const RunResult result = solve(formula, job_for(formula, "cdcl"), 5, {.proof_calls = patience});
    EXPECT_EQ(result.verdict.status, Status::Unsatisfiable);
    if (result.proved)
      EXPECT_EQ(fault(formula, 1), "");
    else
      EXPECT_THROW(Manifest::open(folder_, formula), UserError);
    given_up += result.proved ? 0 : 1;
  }
  EXPECT_GT(given_up, 0);
}

TEST_F(ProofInParts, IsNotWholeIfOneRankCannotWrite) {
  const Formula formula = pigeons(5, 4);
  const std::string path = PartPlace{folder_, kRun, 3}.path();
  std::filesystem::create_directory(path);
  const RunResult result = solve(formula, job_for(formula, "cdcl"), 6);
  EXPECT_EQ(result.verdict.status, Status::Unsatisfiable);
  EXPECT_FALSE(result.proved);
  EXPECT_TRUE(result.proof_fault.starts_with(path + ": cannot write")) << result.proof_fault;
}

TEST_F(ProofInParts, NeedsItsFolderBeforeTheSearch) {
  Job job = job_for(pigeons(20, 19), "cdcl");
  job.settings.proving = job.settings.lrat = true;
  job.settings.proof_parts = folder_ + "/none/parts";
  const Verdict verdict = run_cluster(job, 2).verdict;
  EXPECT_TRUE(verdict.failed);
  EXPECT_NE(verdict.reason.find("cannot write a part of the proof"), std::string::npos);
}

TEST_F(ProofInParts, ConfirmsEachImportWithItsProducer) {
  const Formula formula = formula_of({{2, -2}, {1, 2}, {1, -2}, {-1, 2}, {-1, -2}});
  const std::string producer = "p 1 1 0 p 2 2 0 a 3 1 0 1 2 0 ";
  const std::string rest = " 0 p 2 3 0 p 3 4 0 a 4 0 1 2 3 0";
  spell(formula, {producer + "e 3 0 d 3 0", "r 1 0 i 1 1 1" + rest});
  expect_fault(formula, "");
  const char* const unconfirmed = "part 1 imports the clause 1 0 in round 1, but part 0 has not";
  spell(formula, {producer, "r 1 0 i 1 1 1" + rest});
  expect_fault(formula, unconfirmed);
  spell(formula, {producer + "e 1 0", "r 1 0 i 1 1 1" + rest});
  expect_fault(formula, unconfirmed);
  spell(formula, {producer + "r 1 0 e 3 0", "r 1 0 i 1 1 1" + rest});
  expect_fault(formula, unconfirmed);
  spell(formula, {producer + "e 3 0", "r 1 0 i 1 3 1" + rest, ""});
  expect_fault(formula, "but part 2 has not");
  spell(formula, {producer + "d 3 0 e 3 0", "r 1 0 i 1 1 1" + rest});
  expect_fault(formula, "part 0, step 5: clause 3 was deleted or never added");
  spell(formula, {producer + "e 3 0", "r 1 0 i 1 1 1 0"});
  expect_fault(formula, "no part of the proof has the empty clause");
}

TEST_F(ProofInParts, AcceptsNoCycle) {
  const Formula formula = formula_of({{-1}});
  const std::string end = " p 2 1 0 a 3 0 1 2 0";
  spell(formula, {"r 1 0 i 1 2 1 0 e 1 0" + end, "r 1 0 i 1 1 1 0 e 1 0"});
  expect_fault(formula, "has not exported it in the round before");
  spell(formula, {"r 1 0 i 1 2 1 0 e 1 0" + end, "r 2 0 i 1 1 1 0 e 1 0"});
  expect_fault(formula, "part 0 imports the clause 1 0 in round 1");
  spell(formula, {"r 2 0 i 1 1 1 0 r 1 0 e 1 0" + end});
  expect_fault(formula, "the rounds are out of order");
  spell(formula, {"i 1 1 1 0 e 1 0" + end});
  expect_fault(formula, "it imports a clause in round 0");
}

TEST_F(ProofInParts, HoldsRatAgainstTheClausesOfAllParts) {
  const Formula formula = formula_of({{-1}});
  spell(formula, {"a 1 1 0 0 p 2 1 0 a 3 0 1 2 0"});
  expect_fault(formula, "cannot be RAT on variable 1, which is the formula's");
  // Each defines the variable in its own way, in the same round or in another.
  spell(formula, {"a 1 2 0 0 e 1 0", "a 1 -2 0 0 r 1 0 i 2 1 2 0 a 3 0 1 2 0"});
  expect_fault(formula, "part 1 has a RAT step on variable 2 in round 0, but part 0 has");
  spell(formula, {"a 1 2 0 0 r 1 0 e 1 0", "r 1 0 a 1 -2 0 0 r 2 0 i 2 1 2 0 a 3 0 1 2 0"});
  expect_fault(formula, "in round 1, but part 0 has that variable from round 0 on");
  // The first definition is out of sight, on its way to another part or back to its own.
  const std::string twice = "a 1 2 0 0 e 1 0 d 1 0 a 1 -2 0 0 ";
  spell(formula, {twice + "e 1 0", "r 1 0 i 1 1 2 0 i 2 1 -2 0 a 3 0 1 2 0"});
  expect_fault(formula, "cannot be RAT on variable 2, which has been exported");
  spell(formula, {twice + "r 1 0 i 2 1 2 0 a 3 0 1 2 0"});
  expect_fault(formula, "cannot be RAT on variable 2, which has been exported");
  // The partner lies in an earlier stretch.
  spell(formula, {"a 1 2 0 0 a 2 -2 0 0 a 3 0 1 2 0"});
  expect_fault(formula, "as RAT they omit clause 1");
}

TEST_F(ProofInParts, RefusesMalformedSteps) {
  const Formula formula = formula_of({{1, -1}, {1}, {-1}});
  for (const auto& [steps, cause] : {std::pair{"p 1 3 0", "no such premise"},
                                     {"p 1 4 0", "expected a premise from 1 to 3"},
                                     {"p 2 1 0", "expected a clause number from 1 to 1"},
                                     {"p 1 1 0 p 1 2 0", "its number is in use"},
                                     {"p 1 1 1 0", "too many numbers"},
                                     {"r 1 0 i 1 2 1 0", "expected a part from 1 to 1"},
                                     {"a 1 4000000000 0 0", "a literal is too large"},
                                     {"d 99999999999999 0", "a number is malformed"},
                                     {"x 1 0", "no known kind"},
                                     {"d 0", "the step is empty"},
                                     {"p 1 1 0 a 2 0 1", "ends within this step"}}) {
    spell(formula, {steps});
    expect_fault(formula, cause);
  }
}

TEST_F(ProofInParts, NeverRefutesASatisfiableFormulaHoweverItIsChanged) {
  const Formula rooms = pigeons(7, 6);
  const Job job = job_for(rooms, "cdcl:factor=true:simplify=2,cdcl,lookahead");
  ASSERT_TRUE(solve(rooms, job, 3).proved);
  std::vector<std::string> bodies;
  for (uint32_t rank = 0; rank < 3; ++rank) {
    const PartPlace place{folder_, kRun, rank};
    std::ostringstream bytes;
    bytes << std::ifstream(place.path()).rdbuf();
    bodies.push_back(bytes.str().substr(place.head().size()));
  }
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    // Each clause is needed.
    ClauseList clauses;
    const uint32_t weakened = random.below(rooms.size());
    for (uint32_t i = 0; i < rooms.size(); ++i) {
      if (i == weakened) clauses.literals.emplace_back(rooms.variables(), true);
      clauses.add(rooms[i]);
    }
    const Formula formula(rooms.variables() + 1, clauses);
    std::vector<std::string> changed = bodies;
    for (int i = 0; i < trial % 4; ++i) {
      std::string& body = changed[random.below(3)];
      if (!body.empty()) body[random.below(body.size())] = static_cast<char>(random.below(256));
    }
    store(formula, changed);
    ASSERT_NE(fault(formula, 1 + trial % 3), "") << trial;
  }
}

TEST(Stretches, CoverAllBytesAndSpareALongReplayForASmallRest) {
  using Bytes = std::vector<uint64_t>;
  EXPECT_EQ(stretch_ends(Bytes{1100, 1000}, 2), (Bytes{1100, 2100}));
  EXPECT_EQ(stretch_ends(Bytes{700}, 2), (Bytes{400, 700}));
  Random random(1);
  for (int run = 0; run < 1000; ++run) {
    Bytes parts(1 + random.below(9));
    uint64_t total = 0;
    for (uint64_t& bytes : parts) total += bytes = random.below(1U << random.below(30));
    const Bytes ends = stretch_ends(parts, static_cast<uint32_t>(1 + random.below(40)));
    EXPECT_TRUE(std::ranges::is_sorted(ends));
    EXPECT_EQ(ends.back(), total);
  }
}

TEST(PartNames, AreToldFromAUsersFiles) {
  EXPECT_EQ(run_in_name("00000abc-12.part"), 0xabcU);
  EXPECT_EQ(run_in_name("00000abc-0.part.posse-1.tmp"), 0xabcU);
  for (const char* name : {"", "abc", "abc-1.part", "00000abc-01.part", "00000abc-1.part.copy"})
    EXPECT_EQ(run_in_name(name), std::nullopt) << name;
}

}  // namespace
}  // namespace posse::testing
