// Runs that go on from a checkpoint with CDCL's snapshot, or with a proof.
#include <gtest/gtest.h>

#include <fstream>

#include "driver/checked.hpp"
#include "exchange/saved_proof.hpp"
#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "posse/error.hpp"
#include "proof/lrat/writer.hpp"
#include "support/brute_force.hpp"
#include "support/checkpoints.hpp"
#include "support/effort.hpp"
#include "support/proofs.hpp"

namespace posse::testing {
namespace {

constexpr const char* kEagerCdcl =
    "cdcl:reduce-interval=40:probe-interval=3:eliminate-interval=4:mode-interval=50";

Formula random_3sat(Var variables, uint64_t clauses, uint64_t seed) {
  Random random(seed);
  return random_ksat(3, variables, clauses, random);
}

/// A series of runs, each of which begins from the files that the last has left.
struct Sequel {
  Sequel(const Formula& formula, const std::string& portfolio, bool proving, uint64_t seed = 1)
      : job(job_for(formula, portfolio, seed)) {
    job.settings.checkpointing = true;
    job.settings.proving = proving;
  }

  RunResult run(uint32_t ranks, uint64_t rounds = UINT64_MAX) {
    if (!disk.checkpoints.empty()) disk.checkpoints = {disk.checkpoints.back()};
    proof.clear();
    RunResult result = run_cluster(job, ranks,
                                   {.seed = job.settings.seed + ranks,
                                    .longest_delay = 6,
                                    .most_rounds = rounds,
                                    .proof = &proof,
                                    .disk = &disk});
    if (job.settings.lrat && result.proved)
      proof = std::string(LratWriter(job.formula, ranks, false).translate(proof));
    return result;
  }

  /// As if the last run had been killed before its last `saves`. Their steps stay in the file.
  void lose(size_t saves) {
    disk.checkpoints.resize(disk.checkpoints.size() - std::min(saves, disk.checkpoints.size() - 1));
  }

  void expect_proof(uint32_t ranks) {
    const RunResult last = run(ranks);
    ASSERT_EQ(last.verdict.status, Status::Unsatisfiable) << last.verdict.reason;
    ASSERT_TRUE(last.proved) << last.proof_fault;
    EXPECT_EQ(objection(job.formula, proof), "");
  }

  /// As if the last run had been killed while it wrote its proof.
  void expect_proof_without_search(uint32_t ranks) {
    ASSERT_TRUE(disk.checkpoints.back().state.is_refuted());
    job.settings.portfolio = "walksat";
    expect_proof(ranks);
  }

  Job job;
  Disk disk;
  std::string proof;
};

TEST(Resume, ThreeCutsCostCdclFewConflicts) {
  const Formula formula = random_3sat(210, 945, 2);
  const uint64_t whole = total(run_cluster(job_for(formula, "cdcl"), 1), &Counters::conflicts);
  Sequel series(formula, "cdcl", true);
  series.disk.every_round = false;
  uint64_t conflicts = 0;
  for (int cut = 0; cut < 3; ++cut) {
    const RunResult part = series.run(1, 16);
    ASSERT_EQ(part.verdict.status, Status::Unknown);
    conflicts += total(part, &Counters::conflicts);
  }
  EXPECT_GT(conflicts, whole / 3);
  const RunResult last = series.run(1);
  EXPECT_LE(conflicts + total(last, &Counters::conflicts), whole * 13 / 10);
  EXPECT_EQ(objection(formula, series.proof), "");
}

struct ResumedMixture {
  const char* name;
  Formula (*formula)();
  std::string portfolio;
};

class ResumedProof : public ::testing::TestWithParam<ResumedMixture> {};

/// Runs end in good order or are killed, and change their rank count and the format of the proof.
TEST_P(ResumedProof, IsOneProofOfTheInput) {
  for (uint64_t seed = 0; seed < 2; ++seed) {
    SCOPED_TRACE(seed);
    Sequel series(GetParam().formula(), GetParam().portfolio, true, seed);
    for (uint32_t run = 0; run < 3; ++run) {
      series.job.settings.lrat = (seed + run) % 2 == 0;
      const RunResult part = series.run(1 + (seed + run) % 3, 8);
      if (run == 0) {
        ASSERT_EQ(part.verdict.status, Status::Unknown);
      }
      series.lose((seed + run) % 2);
    }
    EXPECT_GT(series.disk.checkpoints.back().proof.value().bytes, 0U);
    series.job.settings.lrat = seed == 0;
    series.expect_proof(3);
    series.job.settings.lrat = seed != 0;
    series.expect_proof_without_search(1 + 2 * seed);
  }
}

INSTANTIATE_TEST_SUITE_P(
    , ResumedProof,
    ::testing::Values(ResumedMixture{"cdcl", [] { return random_3sat(180, 820, 2); }, kEagerCdcl},
                      ResumedMixture{"added_variables", [] { return pigeons(9, 8); }, kEagerCdcl},
                      ResumedMixture{"trees", [] { return random_3sat(190, 860, 3); }, "satz,dp"},
                      ResumedMixture{"keeper_on_a_later_rank",
                                     [] { return random_3sat(180, 820, 4); },
                                     std::string("walksat,") + kEagerCdcl + ",cdcl:cubes=true"}),
    [](const auto& test) { return test.param.name; });

TEST(Resume, GivesNewVariablesNumbersThatNoEarlierRunHas) {
  const Formula formula = pigeons(11, 10);
  Sequel series(formula, "cdcl", true);
  series.run(2, 10);
  const Checkpoint first = series.disk.checkpoints.back();
  ASSERT_FALSE(first.state.search.value().added.empty());
  EXPECT_GT(first.proof.value().variables, first.state.search->added.size());
  for (const bool lrat : {false, true}) {
    Sequel rest = series;
    rest.job.settings.portfolio = "cdcl,counting,symmetry";
    rest.job.settings.lrat = lrat;
    rest.expect_proof(3);
  }
}

TEST(Resume, MakesUpForSavesThatFailed) {
  Sequel series(random_3sat(210, 945, 2), kEagerCdcl, true);
  series.disk.refuses = [calls = 0]() mutable { return ++calls == 2 || calls == 9; };
  ASSERT_EQ(series.run(2, 14).verdict.status, Status::Unknown);
  EXPECT_EQ(series.disk.faults, 2U);
  series.expect_proof(1);
}

TEST(Resume, HandsASnapshotOnThroughARunWithoutCdcl) {
  Sequel series(random_3sat(180, 820, 2), kEagerCdcl, true);
  series.run(1, 10);
  const Snapshot saved = series.disk.checkpoints.back().state.search.value();
  series.job.settings.portfolio = "dp:branch=matrix-order";
  ASSERT_EQ(series.run(2, 4).verdict.status, Status::Unknown);
  EXPECT_EQ(series.disk.checkpoints.back().state.search, saved);
  series.job.settings.portfolio = "cdcl";
  series.job.settings.lrat = true;
  series.expect_proof(2);
}

/// The rank loop checks no model, so this also tests their extension to the removed variables.
TEST(Resume, FindsAModelOfTheInputBesideOtherEngines) {
  uint64_t from_snapshots = 0;
  for (uint64_t seed = 0; seed < 15 && from_snapshots < seeds(10); ++seed) {
    const Formula formula = random_3sat(190, 805, seed);
    const Status truth = run_cluster(job_for(formula, "lookahead"), 1).verdict.status;
    if (truth != Status::Satisfiable) continue;
    Sequel series(formula, std::string(kEagerCdcl) + "*2,chsat:propagate=1:shorten=1", false, seed);
    Verdict verdict;
    for (uint32_t run = 0; verdict.status == Status::Unknown; ++run)
      verdict = series.run(1 + run % 3, 3 + 2 * run).verdict;
    ASSERT_EQ(checked(verdict, formula).status, truth) << seed;
    const std::vector<Checkpoint>& saved = series.disk.checkpoints;
    const auto search = saved.empty() ? std::nullopt : saved.front().state.search;
    from_snapshots += search && search->removed.size() > 0 ? 1 : 0;
  }
  EXPECT_GT(from_snapshots, 0U);
}

TEST(Resume, SavesOneSnapshotWhateverTheRankCount) {
  const Formula formula = random_3sat(400, 1900, 1);
  const auto size_on = [&](uint32_t ranks) {
    Sequel series(formula, "cdcl", false);
    series.disk.every_round = false;
    series.run(ranks, 14);
    return FlatView(series.disk.checkpoints.back().state.search.value()).bytes();
  };
  EXPECT_LT(size_on(12), 2 * size_on(1));
}

TEST(Resume, SavingDoesNotChangeADeterministicRun) {
  const Formula formula = random_3sat(170, 780, 1);
  Sequel series(formula, kEagerCdcl, true);
  const RunResult saving = series.run(3);
  EXPECT_TRUE(series.disk.checkpoints.end()[-2].state.search);
  EXPECT_EQ(objection(formula, series.proof), "");
  EXPECT_EQ(total(saving, &Counters::conflicts),
            total(run_cluster(job_for(formula, kEagerCdcl), 3), &Counters::conflicts));
}

TEST(Resume, SavesAgainAsSoonAsALateSnapshotIsThere) {
  struct DueOnce final : Observer {
    bool checkpoint_due() override { return !std::exchange(asked, true); }
    bool asked = false;
  } observer;
  Job job = job_for(pigeons(3, 2), "cdcl");
  job.settings.checkpointing = true;
  Disk disk;
  Checkpointer checkpointer({}, job, 1, disk, observer, false);
  const Coordinator coordinator(job);
  const auto saves_after_round = [&](uint32_t simplifying) {
    Bulletin bulletin;
    checkpointer.on_round({.snapshot_source = SnapshotSource(), .saving = simplifying},
                          {.seconds = 60}, coordinator, bulletin);
    if (!bulletin.save) return false;
    SavedPart part;
    part.steps.last = true;
    checkpointer.on_part(std::move(part));
    return true;
  };
  std::vector<bool> saves;
  for (const uint32_t simplifying : {0, 1, 1, 0, 0})
    saves.push_back(saves_after_round(simplifying));
  EXPECT_EQ(saves, (std::vector{false, true, false, true, false}));
}

std::string sample_file(const std::string& name) {
  std::ifstream file(POSSE_SAMPLES "/" + name);
  return {std::istreambuf_iterator<char>(file), {}};
}

TEST(Resume, FromTheSampleOfFormat2) {
  Sequel series(pigeons(9, 8), "cdcl", true);
  const FormulaStamp stamp = FormulaStamp::of(series.job.formula);
  const std::string text = sample_file("checkpoint-2");
  const Checkpoint sample = parse_checkpoint(text, stamp);
  EXPECT_EQ(text_of(sample, stamp), text);
  const Snapshot& search = sample.state.search.value();
  EXPECT_FALSE(search.added.empty() || search.learned.size() == 0 || search.removed.size() == 0);
  series.disk.checkpoints = {sample};
  series.disk.steps = sample_file("checkpoint-2.steps");
  series.expect_proof(2);
}

TEST(Resume, FromTheSampleOfFormat3) {
  const std::string text = sample_file("checkpoint-3");
  for (const bool lrat : {false, true}) {
    Sequel series(pigeons(8, 7), "cdcl,lookahead", true);
    const FormulaStamp stamp = FormulaStamp::of(series.job.formula);
    const Checkpoint sample = parse_checkpoint(text, stamp);
    EXPECT_EQ(text_of(sample, stamp), text);
    const Simplification& simplification = sample.simplification.value();
    EXPECT_FALSE(simplification.added.empty() || simplification.removed.size() == 0);
    series.job.settings.lrat = lrat;
    series.disk.checkpoints = {sample};
    series.disk.steps = sample_file("checkpoint-3.steps");
    series.expect_proof(2);
  }
}

TEST(Resume, FromTheSampleOfFormat3WithCuts) {
  const std::string text = sample_file("checkpoint-3-cuts");
  Sequel series(ramsey(9, 3, 4), "cdcl,walksat,symmetry", true);
  const FormulaStamp stamp = FormulaStamp::of(series.job.formula);
  const Checkpoint sample = parse_checkpoint(text, stamp);
  EXPECT_EQ(text_of(sample, stamp), text);
  EXPECT_GT(sample.simplification.value().restricting_clauses, 0U);
  series.disk.checkpoints = {sample};
  series.disk.steps = sample_file("checkpoint-3-cuts.steps");
  series.expect_proof(2);
}

TEST(SavedProof, IsRefusedAfterAnyCutOrFlippedBit) {
  using namespace std::string_literals;
  const std::string steps = "a\x02\x08\0a\x03\x04\0d\x02\x08\0"s;
  Checkpoint checkpoint{.proof = ProofMark{.variables = 1}};
  checkpoint.proof->extend(steps);
  const auto open = [&](const std::string& bytes) {
    const auto read = [&](uint64_t offset, size_t size) { return bytes.substr(offset, size); };
    return SavedProof(checkpoint, formula_of({{1, 2, 3}}), read, "steps");
  };
  EXPECT_NO_THROW(open(steps + "the rest of a save that was killed"));
  for (size_t i = 0; i < steps.size(); ++i) {
    EXPECT_THROW(open(steps.substr(0, i)), UserError);
    for (int bit = 0; bit < 8; ++bit) {
      std::string damaged = steps;
      damaged[i] = static_cast<char>(damaged[i] ^ 1 << bit);
      EXPECT_THROW(open(damaged), UserError);
    }
  }
}

TEST(SavedProof, KeepsTheCheckpointsClausesAndDeletesTheRest) {
  using namespace std::string_literals;
  const std::string steps = "a\x02\x04\0a\x02\x06\0"s;
  Checkpoint checkpoint{.proof = ProofMark()};
  checkpoint.proof->extend(steps);
  for (const auto& clause : {std::vector{2, 1}, {-3, 2}, {1, 2, 3}})
    checkpoint.state.clauses.add(literals_of(clause));
  const auto read = [&](uint64_t offset, size_t size) { return steps.substr(offset, size); };
  ProofLog log("");
  SavedProof(checkpoint, formula_of({{1, 2, 3}}), read, "steps").hand_over(log);
  EXPECT_EQ(logged(log), "1 2 0\n1 3 0\n-3 2 0\nd 1 3 0\n");
}

}  // namespace
}  // namespace posse::testing
