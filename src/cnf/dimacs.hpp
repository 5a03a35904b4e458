#pragma once

#include <iosfwd>

#include "cnf/byte_source.hpp"
#include "cnf/constraints.hpp"
#include "cnf/formula.hpp"

namespace posse {

constexpr uint64_t kMaxVariables = 250'000'000;
constexpr uint64_t kMaxClauses = 1'000'000'000;
constexpr uint64_t kMaxLiterals = 4'000'000'000;

enum class Strictness {
  Strict,   ///< any departure from DIMACS is an error
  Usual,    ///< departures with one sensible reading are accepted
  Relaxed,  ///< so is a file that looks cut short
};

/// A query of `p inccnf`.
struct InputQuery {
  /// How many clauses, and the highest variable, up to the end of its line.
  uint32_t clauses = 0;
  Var variables = 0;
  std::vector<Lit> assumptions = {};
};

/// What the comments `c p show` and `c ind` say. Only a list of models heeds them.
struct Shown {
  std::vector<Var> variables = {};
  /// The first error in those lines, with its place.
  std::string fault = {};
};

struct Input {
  /// The clauses as written, and then those that encode the constraints. Its variables go up to the
  /// highest that occurs.
  Formula formula;
  /// How many variables a model lists: the header's count, unless a higher variable is written.
  /// Those of the encoding come after them.
  Var variables = 0;
  std::vector<std::string> warnings = {};
  Constraints constraints = {};
  uint32_t encoding_clauses = 0;
  /// Under `p inccnf` there is at least one.
  std::vector<InputQuery> queries = {};
  std::optional<Shown> shown = {};

  /// A view of `formula` without the encoding.
  Formula written() const;
};

/// Reads DIMACS CNF, also with XOR lines, and KNF, CNF+ and iCNF. Throws a UserError that names
/// `name`, the line and the cause.
Input read_dimacs(std::unique_ptr<ByteSource> source, const std::string& name,
                  Strictness strictness = Strictness::Usual);

/// Reads the file at `path`, or standard input for "-".
Input read_dimacs_file(const std::string& path, Strictness strictness = Strictness::Usual);

void write_dimacs(std::ostream& out, const Formula& formula);

}  // namespace posse
