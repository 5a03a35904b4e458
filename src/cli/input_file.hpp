// The formula that a command names.
#pragma once

#include "cli/output.hpp"
#include "cnf/dimacs.hpp"
#include "posse/error.hpp"

namespace posse {

struct InputFile {
  std::string path;
  Strictness strictness = Strictness::Usual;
};

/// Prints the reader's warnings. Throws a UserError.
inline Input read_input(const InputFile& file) {
  Input input = read_dimacs_file(file.path, file.strictness);
  for (const std::string& warning : input.warnings) print_warning(warning);
  return input;
}

/// The same, for a command that needs one formula.
inline Input read_without_queries(const InputFile& file) {
  Input input = read_input(file);
  if (!input.queries.empty())
    throw UserError(file.path + ": this is a series of queries, and not one formula");
  return input;
}

}  // namespace posse
