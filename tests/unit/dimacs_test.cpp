#include "cnf/dimacs.hpp"

#include <gtest/gtest.h>

#include <sstream>

#include "check/repeats.hpp"
#include "cnf/answer.hpp"
#include "cnf/answer_reader.hpp"
#include "generate/random_formulas.hpp"
#include "posse/error.hpp"
#include "support/brute_force.hpp"
#include "support/reading.hpp"

namespace posse::testing {
namespace {

using Clauses = std::vector<std::vector<int>>;

std::string utf16(const std::string& text, bool big_endian) {
  std::string wide;
  for (const char c : text) wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

TEST(Dimacs, ReadsOneFormulaHoweverItIsWritten) {
  struct Case {
    std::string text;
    size_t warnings;
    bool conforms;
  };
  const std::string plain = "p cnf 4 2\n1 -4 0\n2 3 0\n";
  const std::vector<Case> cases = {
      {plain, 0, true},
      {"c p cnf 9 9\np cnf 4 2\n1\nc 7 0\n-4 0 2\n\n3\n0", 0, true},
      {"p cnf 4 2\r\n1\t-4 0\r\n2 3 0\r\n", 0, true},
      {"p cnf 4 2\r1 -4 0\r2 3 0\r", 0, true},
      {"C x\n P CNF 4 2\n1 -4 0 c why\n+2 3 0\n", 0, false},
      {plain + "%\n0\n\n", 0, false},
      {"\xef\xbb\xbf" + plain + "\x1a", 0, false},
      {"\xff\xfe" + utf16(plain, false), 0, false},
      {"\xfe\xff" + utf16(plain, true), 0, false},
      {"\xff\xfe" + utf16("c ", false) + "\x3d\xd8\x01\xde\x0a\x01" + utf16("\n" + plain, false), 0,
       false},
      {std::string("\xff\xfe\0\0", 4) + utf16(utf16(plain, false), false), 0, false},
      {std::string("c \0\1\n", 5) + plain, 0, true},
      {plain + "0\n0\n", 1, false},
      {"p cnf 4 2\n1 -4\n2 3 0\n", 1, false},
      {"p cnf 4 2\n1 -4\n2 3\n", 1, false},
      {"p cnf 4 2\n1 -4 0\n2 3", 1, false},
      {"p cnf 4 1\n1 -4 0\n2 3 0\n", 1, false},
      {"p cnf 3 2\n1 -4 0\n2 3 0\n", 1, false},
      {"1 -4 0\n2 3 0\n", 1, false},
      {"p cnf 4 2\n01 -4 0\n02 3 0\n", 1, false},
      {"Version 0\n0 errors\n" + plain, 1, false},
      {"p cnf 4 2\rc x\r1 -4 0\r2 3 0\r", 0, true},
      {"p cnf 4 2\r\r\nc x\r\r\n1 -4 0\r\r\n2 3 0\r\r\n", 0, true},
      {plain + "% the end\n0\nc bye\n\x1a\x1a", 0, false},
      {"a plan\n2026 was the year\n" + plain, 1, false},
  };
  for (const Case& test : cases) {
    SCOPED_TRACE(test.text);
    const Input input = input_of(test.text);
    EXPECT_EQ(numbers_of(input.formula), (Clauses{{1, -4}, {2, 3}}));
    EXPECT_EQ(input.variables, 4U);
    EXPECT_EQ(input.warnings.size(), test.warnings);
    EXPECT_EQ(refusal_of(test.text, Strictness::Strict) == "accepted", test.conforms);
  }
}

TEST(Dimacs, CountsOfOneAreInTheSingular) {
  EXPECT_EQ(input_of("p cnf 1 1\n1 0\n2 0\n").warnings,
            (std::vector<std::string>{"f:1: the header declares 1 clause and the file has 2",
                                      "f:3: the header declares 1 variable and the file uses 2"}));
}

TEST(Dimacs, AnErrorNamesTheLineAndTheCause) {
  const std::vector<std::array<std::string, 3>> cases = {
      {"", "f:1:", "empty"},
      {"c nothing\n", "f:2:", "empty"},
      {"p cnf 2 1\n\n1 two 0\n", "f:3:", "'two'"},
      {"p cnf 2 1\r\n1 2x 0\r\n", "f:2:", "'2x'"},
      {"p cnf 2 1\n1 -0\n", "f:2:", "'-0'"},
      {"p cnf 2 1\n1 c 2 0\n", "f:2:", "'c'"},
      {"p cnf 2 1\n1 \xc2\xa0 0\n", "f:2:", "\\xc2\\xa0"},
      {"p cnf 2 1\n1 4294967298 0\n", "f:2:", "limit"},
      {"p cnf 2 1\n" + std::string(200, '9') + " 0\n", "f:2:", "limit"},
      {"p cnf 2000000000 1\n", "f:1:", "limit"},
      {"p cnf 2\n", "f:1:", "number of clauses"},
      {"p cnf -2 1\n", "f:1:", "number of variables"},
      {"p cnf 2 3\n1 0\n2 0\n", "f:3:", "--relaxed"},
      {"1 2 0\n1", "f:2:", "--relaxed"},
      {"p wcnf 2 1 5\n", "f:1:", "MaxSAT"},
      {"h 1 2 0\n3 1 0\n", "f:1:", "MaxSAT"},
      {"p cnf 2 1\ne 1 0\n", "f:2:", "QBF"},
      {"p cnf 1 1\n1 0\np cnf 1 1\n", "f:3:", "second header"},
      {"p cnf 1 1\n1 0\n%\n-1 0\n", "f:4:", "end mark"},
      {"p cnf 1 1\n1 0\n%\n0 -1 0\n", "f:4:", "end mark"},
      {"p cnf 1 1\n1 0\n\x1a-1 0\n", "f:3:", "end mark"},
      {"p cnf 1 1\n1 0 \x1a -1 0\n", "f:2:", "end mark"},
      {"p cnf 1 1\n1 0\n%\n\x1a-1 0\n", "f:4:", "end mark"},
      {"p cnf 12 1\n1 0\n-1", "f:3:", "--relaxed"},
      {"p cnf 3 3\n1 0 2\n3\n0\n", "f:4:", "--relaxed"},
      {"p cnf 1 1\n1 0\nc not\r-1 0\n", "f:4:", "lone CR"},
      {"p cnf 1 1\n1 0 c not\r\r-1 0\n", "f:4:", "lone CR"},
      {"-1 0 oops\np cnf 1 1\n1 0\n", "f:1:", "'oops'"},
      {"-1, 0\np cnf 1 1\n1 0\n", "f:1:", "'-1,'"},
      {"x1 2 0\np cnf 2 1\n1 0\n", "f:1:", "XOR"},
      {"p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", "f:2:", "QBF"},
      {"a 1 0\na -1 0\n", "f:1:", "a cube or a query"},
      {"p cnf 2 1\n1 2 0\na 2 0\n", "f:3:", "a cube or a query"},
      {"aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n", "f:1:", "AIGER"},
      {"aag 0 0 0 1 0\n0\n", "f:1:", "AIGER"},
      {"aig 3 2 0 1 1\n6\n\x02\x02i0 x\n", "f:1:", "AIGER"},
      {"* #variable= 2 #constraint= 1\n+1 x1 +1 x2 >= 1 ;\n", "f:1:", "OPB"},
      {"* a note\r\n2 x1 +1 ~x2 >= 1;\r\n", "f:1:", "OPB"},
      {"; a note\n(set-logic QF_BV)\n(check-sat)\n", "f:1:", "SMT-LIB"},
      {"1 sort bitvec 1\n2 input 1\n3 bad 2\n", "f:1:", "BTOR"},
      {".model top\n.inputs a\n", "f:1:", "BLIF"},
      {"c a graph\np edge 2 1\ne 1 2\n", "f:2:", "a graph"},
      {"<!DOCTYPE html>\n<html><title>404</title></html>\n", "f:1:", "text/html"},
      {"%PDF-1.4\n1 0 obj\n", "f:", "application/pdf"},
      {utf16("p cnf 1 1\n1 0\n", false), "f:1:", "byte-order mark"},
      {"\xff\xfe" + utf16("p cnf 1 1\n1 0\n", false) + "1", "f:3:", "middle of a character"},
      {"\xff\xfe" + utf16("p cnf 1 1\n", false) + "\x01\xdc" + utf16("1 0\n", false),
       "f:2:", "damaged"},
      {"some words\n1 2 0\n", "f:1:", "'some'"},
  };
  for (const auto& [text, place, cause] : cases) {
    const std::string message = refusal_of(text);
    EXPECT_TRUE(message.starts_with(place)) << message;
    EXPECT_NE(message.find(cause), std::string::npos) << message;
  }
}

TEST(Dimacs, ALoneZeroWithinTheCountIsTheEmptyClause) {
  EXPECT_EQ(numbers_of(input_of("p cnf 1 2\n1 0\n0\n").formula), (Clauses{{1}, {}}));
}

TEST(Dimacs, ALoneZeroPastTheCountIsTheEmptyClauseUnlessTheCountIsRight) {
  const std::vector<std::pair<std::string, Clauses>> cases = {
      {"0\n2 0\n", {{1}, {}, {2}}},
      {"0 0\nc why\n2 0\n", {{1}, {}, {}, {2}}},
      {"2 0\n0\n", {{1}, {2}, {}}}};
  for (const auto& [rest, clauses] : cases) {
    const Input input = input_of("p cnf 2 1\n1 0\n" + rest);
    EXPECT_EQ(numbers_of(input.formula), clauses);
    ASSERT_EQ(input.warnings.size(), 2U);
    EXPECT_NE(input.warnings[0].find("empty clause"), std::string::npos);
  }
}

TEST(Dimacs, AClauseAppendedWithoutALineEndGetsAWarning) {
  const Input input = input_of("p cnf 3 1\n1 03 0\nc so that the number is read in bulk\n");
  ASSERT_EQ(input.warnings.size(), 1U);
  EXPECT_TRUE(input.warnings[0].starts_with("f:2: '03' is read as 3"));
}

TEST(Dimacs, WithoutAHeaderTheNameOfAnotherFormatIsRefused) {
  const auto outcome = [](const std::string& text, const std::string& name) -> std::string {
    try {
      return std::to_string(read_dimacs(open_memory(text), name).formula.size());
    } catch (const UserError& error) {
      return error.what();
    }
  };
  for (const std::string name : {"a.wcnf", "A.WCNF", "a.wcnf.xz"}) {
    EXPECT_NE(outcome("5 1 0\n", name).find("MaxSAT"), std::string::npos);
    EXPECT_EQ(outcome("p cnf 5 1\n5 1 0\n", name), "1");
  }
  EXPECT_NE(outcome("1 0\n0\n", "a.drat").find("a proof"), std::string::npos);
  EXPECT_EQ(outcome("5 1 0\n", "a.wcnf/b.cnf"), "1");
}

TEST(Dimacs, RelaxedAcceptsFewerClauses) {
  const Input input = input_of("p cnf 2 3\n1 0\n2 0\n", Strictness::Relaxed);
  EXPECT_EQ(input.formula.size(), 2U);
  EXPECT_EQ(input.warnings.size(), 1U);
}

TEST(Dimacs, AHeaderAloneSizesNothing) {
  const Input input = input_of("p cnf 200000000 1\n2 0\n");
  EXPECT_EQ(input.variables, 200'000'000U);
  EXPECT_EQ(input.formula.variables(), 2U);
}

TEST(Dimacs, WhatIsWrittenReadsBackAcrossBufferEnds) {
  Random random(1);
  const Formula formula = random_ksat(3, 100'000, 30'000, random);
  std::ostringstream text;
  write_dimacs(text, formula);
  EXPECT_EQ(input_of(text.str(), Strictness::Strict).formula.hash(), formula.hash());
  EXPECT_EQ(input_of("\xfe\xff" + utf16(text.str(), true)).formula.hash(), formula.hash());
}

TEST(Formula, NormalizingDropsRepeatsAndTautologies) {
  EXPECT_EQ(numbers_of(normalized(formula_of({{1, 3}, {2, 1, 2}, {3, 1, -3}}))),
            (Clauses{{1, 3}, {2, 1}}));
  EXPECT_EQ(numbers_of(normalized(formula_of({{1, 2, 3, 4, 5, -1}, {1, 2, 3, 4, 5, 2}}))),
            (Clauses{{1, 2, 3, 4, 5}}));
}

TEST(Answer, ValueLinesGiveEveryVariableAndReadBack) {
  std::string lines;
  write_values({1, 0}, 300, [&](std::string_view piece) { lines += piece; });
  const std::vector<Lit> values =
      read_values(open_memory("c x\n" + status_line(Status::Satisfiable) + lines), "a");
  EXPECT_TRUE(lines.starts_with("v 1 -2 -3 ") && lines.ends_with(" 0\n"));
  EXPECT_EQ(values.size(), 300U);
}

TEST(Answer, OnlyAModelPassesTheCheck) {
  const Formula formula = formula_of({{1, 2}, {-1}});
  EXPECT_EQ(find_model_fault(formula, literals_of({-1, 2})), std::nullopt);
  EXPECT_EQ(find_model_fault(formula, literals_of({-1})), "clause 1 has no true literal");
  EXPECT_EQ(find_model_fault(formula, literals_of({1, -1})), "variable 1 has both values");
  EXPECT_EQ(find_model_fault(formula, literals_of({9, -1, 2, -9})), "variable 9 has both values");
}

TEST(Answer, AZeroEndsAModelOnlyIfAVariableComesAgain) {
  struct : AnswerListener {
    void on_status(Status /*status*/) override {}
    void on_model(Clause literals, uint64_t line) override {
      models.emplace_back(line, std::vector(literals.begin(), literals.end()));
    }
    std::vector<std::pair<uint64_t, Cube>> models;
  } listener;
  TextScanner text(open_memory("12 34\ns SATISFIABLE\nv 1 1 0\nv -2 0\nv 3\nv 2 0\nv 0\n"), "a");
  scan_answers(text, listener);
  EXPECT_EQ(listener.models,
            (decltype(listener.models){{3, literals_of({1, -2})}, {5, literals_of({3, 2})}}));
}

TEST(Answer, ARepeatIsFoundAmongAndAfterTheModelsThatAreKept) {
  const auto model = [](uint64_t number) {
    Cube literals;
    for (Var var = 0; var < 8; ++var) literals.emplace_back(var, (number >> var & 1) != 0);
    return literals;
  };
  for (const uint64_t length : {3, 30, 100, 256}) {
    Repeats repeats(100);
    for (uint64_t i = 0; i < length; ++i) ASSERT_FALSE(repeats.add(model(i), i));
    Cube again = model(2);
    std::ranges::reverse(again);
    std::optional<Repeats::Repeat> repeat = repeats.add(again, 999);
    if (!repeat) repeat = repeats.finish();
    EXPECT_EQ(std::pair(repeat.value().first, repeat.value().second), std::pair(2UL, 999UL));
  }
}

}  // namespace
}  // namespace posse::testing
