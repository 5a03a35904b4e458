// Memory that is not the search's own: files in a tmpfs, and what the library's caller holds.
#include <gtest/gtest.h>
#include <linux/magic.h>
#include <sys/vfs.h>

#include <cstring>

#include "base/buffer.hpp"
#include "base/memory.hpp"
#include "generate/crafted.hpp"
#include "posse/incremental.hpp"
#include "proof/log.hpp"

namespace posse::testing {
namespace {

constexpr size_t kOneMebibyte = size_t{1} << 20;

TEST(MemoryFiles, APrunedLogFailsBeforeItBreaksTheLimitAndGivesItsMemoryBack) {
  struct statfs system {};
  if (statfs("/dev/shm", &system) != 0 || system.f_type != TMPFS_MAGIC) GTEST_SKIP();
  const ProofSegment segment{.steps = std::string(kOneMebibyte, 'a')};
  const MemoryLimit limit{.bytes = 64 * kOneMebibyte, .caller = std::make_shared<CallerMemory>()};
  ProofLog log("/dev/shm");
  log.hold_to(limit);
  uint64_t most = 0;
  for (int i = 0; i < 100 && log.fault().empty(); ++i) {
    most = MemoryUse::now().files;
    log.put(segment);
  }
  EXPECT_GT(most, 16 * kOneMebibyte);
  EXPECT_LT(most, limit.bytes);
  EXPECT_NE(log.fault().find("--scratch-dir"), std::string::npos);
  EXPECT_EQ(MemoryUse::now().files, 0U);
}

TEST(MemoryFiles, TheyDoNotCountAgainstAUlimit) {
  const uint64_t bytes = MemoryUse::now().resident * 4;
  count_file_in_memory(static_cast<int64_t>(bytes));
  EXPECT_GT(MemoryLimit{.bytes = bytes}.used(), 1);
  EXPECT_LT((MemoryLimit{.bytes = bytes, .bytes_before_ulimits = 4 * bytes}.used()), 0.5);
  count_file_in_memory(-static_cast<int64_t>(bytes));
}

TEST(CallerMemory, ItGainsWhatIsTakenBetweenCallsAndNotDuringThem) {
  constexpr size_t kTaken = 64 * kOneMebibyte;
  CallerMemory caller;
  const auto held_in_next_call = [&] {
    caller.end_call();
    caller.begin_call();
    return caller.held().mapped;
  };
  const uint64_t before = held_in_next_call();
  Block own;
  own.resize(kTaken);
  EXPECT_LT(held_in_next_call(), before + kTaken / 2);

  caller.end_call();
  Block callers;
  callers.resize(kTaken);
  caller.begin_call();
  EXPECT_GT(caller.held().mapped, before + kTaken / 2);
  EXPECT_LT(caller.held().mapped, before + 3 * kTaken / 2);
}

TEST(CallerMemory, TheLibrarySolvesThoughItsCallerHoldsAllOfTheJobsMemory) {
  posse::Cnf cnf;
  for (const Clause clause : pigeons(9, 8)) {
    std::vector<int> literals;
    for (const Lit lit : clause) literals.push_back(lit.dimacs());
    cnf.add_clause(literals);
  }
  setenv("SLURM_MEM_PER_NODE", "64", 1);
  SolveOptions options;
  options.portfolio = "lookahead";
  posse::Solver solver(options);
  solver.add(cnf);
  Block held;
  held.resize(64 * kOneMebibyte);
  std::memset(held.data(), 1, 64 * kOneMebibyte);
  EXPECT_EQ(solver.solve(), Status::Unsatisfiable);
  EXPECT_EQ(posse::solve(cnf, options).status, Status::Unsatisfiable);
  options.memory_limit = 64 * kOneMebibyte;
  EXPECT_EQ(posse::solve(cnf, options).status, Status::Unknown);
  unsetenv("SLURM_MEM_PER_NODE");
}

}  // namespace
}  // namespace posse::testing
