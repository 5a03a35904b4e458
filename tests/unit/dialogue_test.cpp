// The campaigns of the model-based tester. POSSE_DIALOGUES sets their number of cases, and
// POSSE_FIRST_DIALOGUE the first seed.
#include "support/dialogue.hpp"

#include <gtest/gtest.h>

#include "base/host.hpp"
#include "base/text.hpp"
#include "support/effort.hpp"

namespace posse::testing {
namespace {

/// Draws cases until `counted` is high enough. All `kinds` of event must have been met by then.
void campaign(Dialogue (*draw)(uint64_t), const char* counted, uint64_t usual, size_t kinds) {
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
  EXPECT_GE(coverage.size(), kinds);
  for (const auto& [what, times] : coverage) {
    EXPECT_GT(times, 0U) << what;
    ::testing::Test::RecordProperty(what, std::to_string(times));
  }
}

TEST(Dialogues, AgreeWithBruteForce) { campaign(Dialogue::draw, "cases", seeds(500), 12); }

TEST(Dialogues, AgreeWithBruteForceAcrossEpochs) {
  campaign(Dialogue::draw_with_epochs, kChangedBoth, 80, 18);
}

}  // namespace
}  // namespace posse::testing
