// The fuzzers' properties, on seeded mutations of their seed files.

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "base/random.hpp"
#include "fuzz/properties.hpp"

namespace posse::testing {
namespace {

std::string mutated(std::string text, Random& random) {
  for (uint32_t edits = 1 + random.below(3); edits > 0 && !text.empty(); --edits) {
    const size_t at = random.below(text.size());
    const std::string piece = text.substr(random.below(text.size()), 1 + random.below(8));
    switch (random.below(4)) {
      case 0:
        text[at] = static_cast<char>(random.below(256));
        break;
      case 1:
        text[at] = piece[0];
        break;
      case 2:
        text.erase(at, piece.size());
        break;
      default:
        text.insert(at, piece);
    }
  }
  return text;
}

void try_mutations(const std::string& reader, bool (*property)(std::string_view)) {
  constexpr int kMutations = 2000;
  int accepted = 0;
  int tried = 0;
  for (const auto& entry : std::filesystem::directory_iterator(POSSE_SAMPLES "/../fuzz/seeds")) {
    if (!entry.path().filename().string().starts_with(reader)) continue;
    std::ifstream file(entry.path());
    const std::string seed(std::istreambuf_iterator<char>(file), {});
    EXPECT_TRUE(property(seed)) << entry.path();
    Random random(1);
    for (int i = 0; i < kMutations; ++i, ++tried) {
      const std::string text = mutated(seed, random);
      ASSERT_NO_THROW(accepted += property(text) ? 1 : 0) << text;
    }
  }
  EXPECT_GT(accepted, 0);
  EXPECT_LT(accepted, tried);
}

TEST(Property, Dimacs) { try_mutations("dimacs", dimacs_property); }
TEST(Property, Portfolio) { try_mutations("portfolio", portfolio_property); }
TEST(Property, Checkpoint) { try_mutations("checkpoint", checkpoint_property); }
TEST(Property, Steps) { try_mutations("steps", steps_property); }
TEST(Property, Proof) { try_mutations("proof", proof_property); }

}  // namespace
}  // namespace posse::testing
