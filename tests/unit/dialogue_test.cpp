// The campaigns of the model-based tester. POSSE_DIALOGUES sets their number of cases, and
// POSSE_FIRST_DIALOGUE the first seed.
#include "support/dialogue.hpp"

#include <gtest/gtest.h>

#include "base/host.hpp"
#include "base/text.hpp"
#include "support/effort.hpp"

namespace posse::testing {
namespace {

/// Draws cases until `counted` is high enough. All the `wanted` events must have been met by then.
void campaign(Dialogue (*draw)(uint64_t), const char* counted, uint64_t usual,
              std::initializer_list<const char*> wanted) {
  const auto setting = [](const char* name) {
    return parse_number<uint64_t>(environment_variable(name));
  };
  const uint64_t count = setting("POSSE_DIALOGUES").value_or(usual);
  Coverage coverage;
  for (uint64_t seed = setting("POSSE_FIRST_DIALOGUE").value_or(0); coverage[counted] < count;
       ++seed) {
    if (coverage["cases"]++ == 5 * count) break;
    const std::string fault = fault_in(draw(seed), coverage);
    if (fault.empty()) continue;
    const Dialogue small = shrunk(draw(seed), [&](const Dialogue& candidate) {
      return fault_in(candidate, coverage) == fault;
    });
    FAIL() << fault << "\n" << small.command() << "\n" << small.text();
  }
  EXPECT_EQ(coverage[counted], count);
  for (const char* what : wanted) EXPECT_GT(coverage[what], 0U) << what;
  for (const auto& [what, times] : coverage)
    ::testing::Test::RecordProperty(what, std::to_string(times));
}

TEST(Dialogues, AgreeWithBruteForce) {
  campaign(Dialogue::draw, "cases", seeds(500),
           {"satisfiable", "unsatisfiable", "interrupted", "a part of the assumptions failed",
            "projected models", "whole models", "lists cut short", "answers of an IPASIR library",
            "restored clauses", "queries on all ranks", "queries on rank 0 alone"});
}

TEST(Dialogues, AgreeWithBruteForceAcrossEpochs) {
  campaign(Dialogue::draw_with_epochs, kChangedBoth, 80,
           {"models of a simplified formula", "DRAT proofs of one", "LRAT proofs of one",
            "simplified queries", "resized lists", "resumed with added variables", "repeated runs",
            "a part of the assumptions failed", "interrupted"});
}

TEST(Dialogues, AgreeWithBruteForceOnSymmetricFormulas) {
  campaign(Dialogue::draw_symmetric, kRestricted, 60,
           {"models under cuts", "DRAT proofs of cuts", "LRAT proofs of cuts",
            "cuts and a simplified formula", "cuts and a resumption", "queries on all ranks",
            "projected models", "repeated runs"});
}

}  // namespace
}  // namespace posse::testing
