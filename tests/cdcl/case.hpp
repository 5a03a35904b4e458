// A test case for the CDCL solver: its options, and a list of calls. Every sublist of a case's
// steps is a case too, which is what lets a failure be shrunk.
//
// As text, a case has one item on each line, and `#` begins a comment:
//
//     seed 7
//     tracer plain         none, plain, or antecedents
//     option lucky false
//     add 0 0 : 1 -2       a step: its name, its two numbers, and its literals
#pragma once

#include <string>

#include "cdcl/settings.hpp"
#include "cnf/literal.hpp"

namespace posse::cdcl::tester {

/// The oracle keeps a clause in two words of so many bits.
constexpr Var kMostCaseVariables = 128;

enum class Action {
  Add,
  /// `first` is the glue. The step is skipped unless the clause is implied.
  Import,
  /// The literals are assumed. `first` limits the conflicts and `second` the ticks, unless 0.
  Solve,
  /// `first` is the number of rounds.
  Simplify,
  /// `first` seeds the values.
  SetPhases,
  Best,
  HalveLearned,
  /// The solver passes on learned clauses of at most `first` literals.
  Export,
  /// A callback throws at the `first` payment from here on, which ends the case.
  Throw,
  /// Ends the case, and is skipped if `factor` is on. `first` seeds the values of free variables.
  TakeSimplified,
};

struct Step {
  Action action = Action::Add;
  uint64_t first = 0;
  uint64_t second = 0;
  std::vector<Lit> literals = {};

  bool operator==(const Step&) const = default;
};

enum class Tracing { None, Plain, Antecedents };

struct Case {
  uint64_t seed = 0;
  Tracing tracing = Tracing::None;
  /// Those that are not given keep their defaults, but `check` is then off in every build.
  std::vector<Options::Entry> options;
  std::vector<Step> steps;

  /// One more than the highest.
  Var variables() const;
  Settings settings() const;
  bool operator==(const Case&) const = default;
};

/// `setting_options()`, made once.
const OptionTable& option_table();

std::string to_text(const Case& test);
/// Throws a UserError that names the line.
Case parse_case(std::string_view text);

}  // namespace posse::cdcl::tester
