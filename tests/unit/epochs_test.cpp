// Boundaries between epochs, on the cluster that delays and reorders messages. The model-based
// tester (support/dialogue.hpp) draws many more.
#include <gtest/gtest.h>

#include "exchange/adoption.hpp"
#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "proof/lrat/writer.hpp"
#include "support/brute_force.hpp"
#include "support/proofs.hpp"

namespace posse::testing {
namespace {

/// Ends each of the first epochs after some `rounds`, and simplifies on the next of `ranks`.
EpochPolicy simplify_on(std::vector<uint32_t> ranks, uint64_t rounds = 1) {
  return [ranks, rounds, done = size_t{0}](
             const EpochStart& /*epoch*/,
             const Progress& progress) mutable -> std::optional<EpochChange> {
    if (done == ranks.size() || progress.rounds < rounds || !progress.cdcl) return std::nullopt;
    return EpochChange{.simplifies = true, .ranks = ranks[done++]};
  };
}

TEST(Epochs, CarryAddedVariablesThroughOneProofOfTheInput) {
  const Formula formula = pigeons(11, 10);
  for (const bool lrat : {false, true}) {
    Job job = job_for(formula, "cdcl:simplify=1,cdcl:probe-interval=3,dp");
    job.settings.proving = job.settings.checkpointing = true;
    job.settings.lrat = lrat;
    Disk disk;
    std::string proof;
    std::vector<EpochStart> epochs;
    const auto expect_proof = [&](uint32_t ranks, const EpochPolicy& policy) {
      proof.clear();
      ASSERT_TRUE(run_cluster(job, ranks,
                              {.longest_delay = 6,
                               .proof = &proof,
                               .disk = &disk,
                               .epoch_policy = policy,
                               .epochs = &epochs})
                      .proved);
      if (lrat) proof = std::string(LratWriter(formula, ranks, false).translate(proof));
      EXPECT_EQ(objection(formula, proof), "");
    };
    expect_proof(4, simplify_on({2, 4, 3}));
    ASSERT_EQ(epochs.size(), 4U);
    EXPECT_EQ(epochs[1].ranks, 2U);
    EXPECT_EQ(epochs[3].reason, EpochStart::Reason::Simplified);

    disk.checkpoints.pop_back();  // as if it had been killed before the refutation
    const Checkpoint& saved = disk.checkpoints.back();
    const ConstArray<Var>& added = saved.simplification.value().added;
    // Otherwise the epochs' numbers would be those of the saved steps.
    ASSERT_GE(std::ranges::max(added), formula.variables() + added.size());
    expect_proof(2, {});
  }
}

TEST(Epochs, ScoreTheBestAssignmentByTheInput) {
  ClauseList chain;  // which elimination removes
  for (Var var = 399; var < 450; ++var) chain.add({Lit(var, false), Lit(var + 1, true)});
  Random random(1);
  const Formula formula = extended(random_ksat(3, 400, 1800, random), chain);
  std::vector<EpochStart> epochs;
  const RunResult result =
      run_cluster(job_for(formula, "cdcl:simplify=1,walksat"), 2,
                  {.most_rounds = 20, .epoch_policy = simplify_on({2}, 5), .epochs = &epochs});
  ASSERT_LT(epochs.at(1).variables, epochs[0].variables);
  const Elite& best = result.ranks.best.value();
  EXPECT_EQ(best.variables, formula.variables());
  EXPECT_EQ(best.falsified, count_falsified(formula, best.unpack()));
}

TEST(Epochs, AddUpTheirWorkAndRepeatItWhateverTheNetworkAndTheSaves) {
  Random random(2);
  Job job = job_for(random_ksat(3, 200, 900, random), "cdcl:simplify=1,satz,cdcl");
  const RunResult plain =
      run_cluster(job, 3, {.longest_delay = 0, .epoch_policy = simplify_on({1, 3})});
  job.settings.checkpointing = true;
  Disk disk;
  const RunResult saving = run_cluster(
      job, 3, {.seed = 5, .longest_delay = 30, .disk = &disk, .epoch_policy = simplify_on({1, 3})});
  ASSERT_EQ(plain.verdict.status, Status::Unsatisfiable);
  EXPECT_GT(disk.checkpoints.size(), 2U);
  EXPECT_GE(total(plain, &Counters::conflicts), plain.progress.conflicts);
  EXPECT_TRUE(std::ranges::equal(plain.ranks.engines, saving.ranks.engines, {},
                                 &EngineReport::counters, &EngineReport::counters));
}

TEST(Epochs, EndTheRunRatherThanLoseTheProofOfACheckpoint) {
  Job job = job_for(pigeons(10, 9), "cdcl");
  job.settings.proving = job.settings.checkpointing = true;
  Disk disk;
  disk.every_round = false;
  disk.refuses = [] { return true; };
  const Verdict verdict =
      run_cluster(job, 2, {.disk = &disk, .epoch_policy = simplify_on({2})}).verdict;
  EXPECT_TRUE(verdict.failed);
  EXPECT_EQ(verdict.reason, "the disk is full");
  EXPECT_GT(verdict.reached_at, 0);
}

TEST(Epochs, HurryAnEngineThatDoesNotMakeItsSnapshot) {
  struct Ending final : Observer {
    bool ends_epoch(const Progress& /*progress*/) override { return true; }
  } observer;
  const Job job = job_for(pigeons(3, 2), "cdcl");
  Disk disk;
  Checkpointer checkpointer({}, job, 1, disk, observer, false);
  const auto closes_after_round = [&] {
    Bulletin bulletin;
    checkpointer.on_round({.snapshot_source = SnapshotSource(), .saving = 1}, {.seconds = 6},
                          Coordinator(job), bulletin);
    return bulletin.pace.closing;
  };
  EXPECT_FALSE(closes_after_round() || closes_after_round());
  EXPECT_TRUE(closes_after_round());
  EXPECT_TRUE(checkpointer.begin_last(Verdict::at(Verdict::End::OfEpoch)).snapshot_engine);
}

TEST(Epochs, KeepTheirFormulaIfTheSnapshotHasRemovedAnAssumedVariable) {
  const Formula kept = formula_of({{1, 2}, {-1, -2}});
  Checkpoint checkpoint;
  checkpoint.state.clauses.add(literals_of({1, 3}));
  checkpoint.state.clauses.add(literals_of({1, 2}));
  checkpoint.state.search = {.user_variables = 3,
                             .active = ConstArray<Snapshot::Active>({{.var = 0}, {.var = 1}}),
                             .irredundant = {3, kept.literals(), kept.starts(), nullptr},
                             .removed = formula_of({{3, 1}, {-3, 2}})};
  const Checkpoint before = checkpoint;
  EXPECT_FALSE(adopt_snapshot(checkpoint, literals_of({3})));
  EXPECT_EQ(checkpoint, before);

  ASSERT_TRUE(adopt_snapshot(checkpoint, literals_of({-1})));
  EXPECT_EQ(numbers_of(checkpoint.simplification->formula),
            (std::vector<std::vector<int>>{{1, 2}, {-1, -2}, {-1}}));
  EXPECT_EQ(numbers_of({3, checkpoint.state.clauses}), (std::vector<std::vector<int>>{{1, 2}}));
  EXPECT_EQ(checkpoint.simplification->to_input({0, 1, 0}), (Assignment{0, 1, 1}));
}

TEST(Epochs, KeepUnderARestrictionWhatHasNoOriginalOfACopy) {
  const Formula input = formula_of({{1, 2, 3}, {-1, -2}});
  Checkpoint checkpoint;
  checkpoint.state.clauses.add_all(formula_of({{1, 3}, {2, 3}}));
  checkpoint.state.open = {literals_of({1})};
  checkpoint.state.elites = {Elite::pack({}, 0, Assignment{1, 0, 0})};
  checkpoint.state.search = {
      .user_variables = 3,
      .active = ConstArray<Snapshot::Active>({{.var = 0, .phases = 7}, {.var = 1}, {.var = 2}}),
      .learned = formula_of({{1, 3}, {2, 3}}),
      .merits = ConstArray<Snapshot::Merit>({{.glue = 1}, {.glue = 2}})};
  Restriction restriction;
  restriction.clauses.add(literals_of({1, -2}));
  Checkpoint plain = checkpoint;
  adopt_restriction(plain, input, restriction);
  EXPECT_EQ(plain.state.clauses, checkpoint.state.clauses);
  EXPECT_EQ(plain.state.open, checkpoint.state.open);
  EXPECT_EQ(plain.state.search->learned.size(), 2U);

  restriction.copies = {{0, 9}};
  adopt_restriction(checkpoint, input, restriction);
  using Numbers = std::vector<std::vector<int>>;
  EXPECT_EQ(numbers_of(checkpoint.simplification->formula),
            (Numbers{{4, 2, 3}, {-4, -2}, {4, -2}}));
  EXPECT_EQ(checkpoint.simplification->restricting_clauses, 1U);
  EXPECT_EQ(checkpoint.simplification->to_input({0, 0, 0, 1}), (Assignment{1, 0, 0}));
  EXPECT_EQ(numbers_of({4, checkpoint.state.clauses}), (Numbers{{2, 3}}));
  EXPECT_EQ(checkpoint.state.open, Handover().open);
  EXPECT_EQ(checkpoint.state.elites.at(0).unpack(), (Assignment{1, 0, 0, 1}));
  EXPECT_EQ(numbers_of(checkpoint.state.search->learned), (Numbers{{2, 3}}));
  EXPECT_EQ(checkpoint.state.search->merits[0].glue, 2U);
  EXPECT_EQ(checkpoint.state.search->active[0].var, 3U);
  EXPECT_EQ(checkpoint.state.search->active[0].phases, 7U);
}

TEST(Epochs, SpareLocalSearchesTheRestriction) {
  Job job = job_for(formula_of({{1, 2}, {-1, -2}, {1}}), "walksat,cdcl");
  job.epoch.restricting_clauses = 1;
  RankEngines engines = engines_of(job, 0, Plan(job, 1).slots(0), nullptr);
  Bulletin bulletin;
  bulletin.clauses.add(literals_of({-2}), {1, 0});
  Router(job, engines).deliver(bulletin);
  for (const uint32_t slot : {0, 1}) {
    EXPECT_EQ(engines[slot].task.context().formula.size(), 2 + slot);
    EXPECT_EQ(engines[slot].task.ports().imports.take().size(), slot);
  }
}

TEST(ProofNumbers, PutTheAddedVariablesFirstAndLoseNone) {
  const std::vector<Var> added{7, 3, 9, 4};
  const Checkpoint checkpoint{.simplification = {{{7, {}}, {}, ConstArray(added)}},
                              .proof = ProofMark()};
  const ProofNumbers numbers(checkpoint);
  for (Var i = 0; i < added.size(); ++i) EXPECT_EQ(numbers.in_epoch(added[i]), 3 + i);
  for (Var var = 0; var < 12; ++var) {
    EXPECT_EQ(numbers.in_saved_steps(numbers.in_epoch(var)), var);
    EXPECT_TRUE(numbers.in_epoch(var) == var || (var >= 3 && var <= 9));
  }
}

TEST(SnapshotReceiver, TakesTheNewestInAnyOrder) {
  const Snapshot newest{.user_variables = 3, .irredundant = formula_of({{1, 2}, {-1, 3}})};
  const FlatView view(newest);
  const auto half = [&](uint64_t number, size_t index) {
    SnapshotPiece piece{number, view.bytes(), index * view.bytes() / 2,
                        std::vector<char>(view.bytes() / 2)};
    if (number == 2) view.copy(piece.offset, piece.bytes);
    return piece;
  };
  SnapshotReceiver receiver;
  EXPECT_FALSE(receiver.add(half(1, 0)));
  EXPECT_FALSE(receiver.add(half(2, 1)));
  EXPECT_FALSE(receiver.add(half(1, 1)) || receiver.has_had(2));
  ASSERT_TRUE(receiver.add(half(2, 0)) && receiver.has_had(2));
  EXPECT_EQ(receiver.take(), newest);
}

TEST(Saving, LetsRoundsPassWhileTheStepsStream) {
  Random random(1);
  Job job = job_for(random_ksat(3, 400, 1900, random), "cdcl");
  job.settings.proving = job.settings.checkpointing = true;
  Disk disk;
  bool is_streaming = false;
  uint64_t bulletins_meanwhile = 0;
  const auto tap = [&](const Message& message) {
    if (const auto* part = std::get_if<SavedPart>(&message)) is_streaming = !part->steps.last;
    is_streaming = is_streaming || std::holds_alternative<SaveRequest>(message);
    const auto* bulletin = std::get_if<Bulletin>(&message);
    bulletins_meanwhile += is_streaming && bulletin != nullptr ? 1 : 0;
  };
  run_cluster(job, 2, {.longest_delay = 40, .tap = tap, .most_rounds = 25, .disk = &disk});
  EXPECT_GT(bulletins_meanwhile, 0U);
}

}  // namespace
}  // namespace posse::testing
