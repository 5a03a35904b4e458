#include <gtest/gtest.h>

#include <map>
#include <sstream>

#include "base/key_table.hpp"
#include "cnf/compress.hpp"
#include "support/brute_force.hpp"
#include "support/proofs.hpp"

namespace posse::testing {
namespace {

Formula square() { return formula_of({{1, 2}, {1, -2, 1}, {-1, 2}, {-1, -2}}); }
const std::string kSquareProof = "5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n";

std::string binary_lrat(const std::string& text) {
  std::string bytes;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    const size_t deletion = line.find('d');
    bytes += deletion == std::string::npos ? 'a' : 'd';
    std::istringstream numbers(line.substr(deletion + 1));
    for (int64_t number = 0; numbers >> number;) {
      uint64_t code = 2 * static_cast<uint64_t>(std::abs(number)) + (number < 0 ? 1 : 0);
      for (; code > 127; code >>= 7) bytes += static_cast<char>(code | 128);
      bytes += static_cast<char>(code);
    }
  }
  return bytes;
}

/// The cause of the refusal, which must be the same in text and binary; empty if the proof passes.
std::string cause_against(const Formula& formula, const std::string& text) {
  const auto cause = [&](const std::string& proof, size_t colons) {
    std::string message = objection(formula, proof);
    for (; colons > 0 && !message.empty(); --colons) message.erase(0, message.find(':') + 1);
    return message.empty() ? message : message.substr(1);
  };
  EXPECT_EQ(cause(text, 2), cause(binary_lrat(text), 2)) << text;
  return cause(text, 2);
}

TEST(LratChecker, PassesAProofAsPeopleSaveIt) {
  EXPECT_EQ(cause_against(square(), kSquareProof), "");
  EXPECT_EQ(cause_against(square(), "4 d 0\n9000000000000 1 1 0 1 2 0\n7 0 9000000000000 3 4 0\n"),
            "");
  EXPECT_EQ(
      objection(square(),
                "\xef\xbb\xbf"
                "c saved on Windows\r\n\r\n5\t1 0  1 2 0 \r\ns UNSATISFIABLE\r\n6 0 5\r\n3 4 0"),
      "");
  EXPECT_EQ(objection(square(), "s UNSATISFIABLE\n" + binary_lrat(kSquareProof) + "c bye\n"), "");
  for (const char* name : {"p.gz", "p.xz", "p.zst", "p.bz2"}) {
    std::string packed;
    const auto packer = compressor_for(name, [&](std::string_view bytes) { packed += bytes; });
    packer->write(binary_lrat(kSquareProof));
    packer->finish();
    EXPECT_EQ(objection(square(), packed), "") << name;
  }
}

TEST(LratChecker, RefusesAWrongHint) {
  EXPECT_EQ(cause_against(square(), "5 1 0 1 2 0\n6 0 3 5 4 0\n"),
            "clause 6 does not follow: its hint 3 is neither unit nor false");
  EXPECT_EQ(cause_against(square(), "5 1 0 1 2 0\n6 0 5 3 0\n"),
            "clause 6 does not follow: its hints reach no conflict");
  EXPECT_EQ(cause_against(square(), "5 1 0 1 0\n6 0 5 3 4 0\n"),
            "clause 5 does not follow: its hints reach no conflict, and as RAT they omit clause 4");
  EXPECT_EQ(cause_against(square(), "5 1 0 5 0\n"),
            "clause 5 does not follow: its hint 5 was deleted or never added");
}

TEST(LratChecker, RefusesADeletedAntecedent) {
  EXPECT_EQ(cause_against(square(), "5 1 0 1 2 0\n5 d 1 3 0\n6 0 5 3 4 0\n"),
            "clause 6 does not follow: its hint 3 was deleted or never added");
}

TEST(LratChecker, RefusesAProofWithoutTheEmptyClause) {
  EXPECT_EQ(cause_against(square(), "5 1 0 1 2 0\n6 -1 0 3 4 0\n"),
            "the proof ends without the empty clause");
  EXPECT_EQ(cause_against(square(), "5 1 0 1 2 0\n6 0 5 3 4"), "the proof is cut short");
}

TEST(LratChecker, RefusesAProofOfAnotherFormula) {
  EXPECT_EQ(cause_against(formula_of({{1, 2}, {1, -2}, {-1, 2}, {-1, -2, 3}}), kSquareProof),
            "clause 6 does not follow: its hints reach no conflict");
  EXPECT_EQ(cause_against(formula_of({{1, 2}, {1, -2}, {-1, 2}, {-1, -2}, {3}}), kSquareProof),
            "clause 5 does not follow: its number is in use");
}

TEST(LratChecker, RefusesNumbersOutOfRange) {
  const std::string start = "5 1 0 1 2 0\n";
  EXPECT_EQ(cause_against(square(), start + "-6 0 5 3 4 0\n"), "a clause number must be positive");
  EXPECT_EQ(cause_against(square(), start + "5 d -1 0\n"), "a clause number must be positive");
  EXPECT_EQ(cause_against(square(), start + "6 3000000000 0 0\n"), "a literal is out of range");
  EXPECT_EQ(objection(square(), start + "6 0 -9223372036854775808 0\n"),
            "p:2: a clause number is out of range");
  EXPECT_EQ(objection(square(), start + "6 0 5 x 0\n"), "p:2: expected a clause number, found 'x'");
}

TEST(LratChecker, HoldsARatStepAgainstEveryPartner) {
  const Formula formula = formula_of({{1, 2}, {-1, 2}, {3, 4}});
  const auto after_definition = [&](const std::string& steps) {
    return cause_against(formula, "4 2000000000 1 0 0\n5 2000000000 -1 0 0\n" + steps + "\n");
  };
  const std::string passed = "the proof ends without the empty clause";
  EXPECT_EQ(after_definition("6 -2000000000 2 0 -4 1 -5 2 0"), passed);
  // The resolvent with clause 4 is a tautology, which needs no mention.
  EXPECT_EQ(after_definition("6 -2000000000 -1 2 0 -5 2 0"), passed);
  EXPECT_EQ(after_definition("5 d 5 0\n6 -2000000000 -1 0 0"), passed);
  EXPECT_TRUE(after_definition("6 -2000000000 -1 0 -4 0").ends_with("they omit clause 5"));
  EXPECT_TRUE(after_definition("6 -2000000000 -1 0 -4 -4 -3 0").ends_with("they omit clause 5"));
  EXPECT_TRUE(after_definition("6 -2000000000 -1 0 -4 -5 0").ends_with("resolvent with clause 5"));
  // What the chain for one partner has assigned is gone for the next.
  EXPECT_TRUE(after_definition("6 -2000000000 2 0 -4 1 -5 0").ends_with("with clause 5"));
}

/// The first byte of a hint 50 is 'd', and that of 59 is 'v'.
TEST(LratChecker, IsToldFromDratWhereTheirBytesAgree) {
  for (const uint32_t id : {50, 59}) {
    ClauseList clauses;
    for (uint32_t i = 1; i < id; ++i) clauses.add(literals_of({-1}));
    clauses.add(literals_of({1}));
    const std::string proof = std::to_string(id + 1) + " 0 " + std::to_string(id) + " 1 0\n";
    EXPECT_EQ(cause_against(Formula(1, clauses), proof), "") << id;
  }
  using std::string_literals::operator""s;
  EXPECT_EQ(objection(square(), "a\x12\x02\0d\x12\x02\0a\x02\0a\0"s), "");
  EXPECT_EQ(objection(square(), "1 0 0\n"), "");
}

TEST(LratChecker, PassesNoRandomProofOfASatisfiableFormula) {
  Random random(1);
  int admitted = 0;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    const Formula formula = small_formula(seed, 4);
    if (!Models(formula).satisfiable()) continue;
    // It keeps each step that the checker admits, and so grows a long valid derivation.
    std::string proof = "1 d 0\n";
    uint32_t last = formula.size();
    for (int step = 0; step < 100; ++step) {
      std::string line = std::to_string(last + 1);
      const auto add_list = [&](uint32_t count, uint32_t highest, uint32_t one_negative_in) {
        for (; count > 0; --count) {
          line += random.below(one_negative_in) == 0 ? " -" : " ";
          line += std::to_string(1 + random.below(highest));
        }
        line += " 0";
      };
      add_list(random.below(3), 5, 2);
      add_list(random.below(4), std::max(last, 1U), 4);
      const std::string message = objection(formula, proof + line);
      ASSERT_NE(message, "") << proof << line;
      if (!message.ends_with("without the empty clause")) continue;
      proof += line + "\n";
      ++last;
      ++admitted;
    }
  }
  EXPECT_GT(admitted, 100);
}

TEST(KeyTable, AgreesWithAMap) {
  Random random(1);
  KeyTable<std::vector<Lit>, int64_t> clauses;
  std::map<int64_t, Lit> expected;
  for (Var step = 0; step < 20'000; ++step) {
    const int64_t id = 1 + random.below(500);
    const std::vector<Lit>* found = clauses.find(id);
    ASSERT_EQ(found != nullptr, expected.contains(id));
    if (found == nullptr) {
      clauses[id].push_back(expected[id] = Lit(step, true));
      continue;
    }
    ASSERT_EQ(*found, std::vector{expected[id]});
    clauses.erase(id);
    expected.erase(id);
  }
}

}  // namespace
}  // namespace posse::testing
