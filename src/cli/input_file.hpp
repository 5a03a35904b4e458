// The formula that a command names.
#pragma once

#include "cnf/dimacs.hpp"

namespace posse {

struct InputFile {
  std::string path;
  Strictness strictness = Strictness::Usual;
};

/// Prints the reader's warnings. Throws a UserError.
Input read_input(const InputFile& file);
/// The same, for a command that needs one formula.
Input read_without_queries(const InputFile& file);

}  // namespace posse
