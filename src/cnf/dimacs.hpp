#pragma once

#include <iosfwd>

#include "cnf/byte_source.hpp"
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

struct Input {
  /// The clauses as written, over the variables up to the highest that occurs.
  Formula formula;
  /// How many variables a model lists: the header's count, unless a higher variable occurs.
  Var variables = 0;
  std::vector<std::string> warnings;
};

/// Reads DIMACS CNF. Throws a UserError that names `name`, the line and the cause.
Input read_dimacs(std::unique_ptr<ByteSource> source, const std::string& name,
                  Strictness strictness = Strictness::Usual);

/// Reads the file at `path`, or standard input for "-".
Input read_dimacs_file(const std::string& path, Strictness strictness = Strictness::Usual);

void write_dimacs(std::ostream& out, const Formula& formula);

}  // namespace posse
