#include "cli/input_file.hpp"

#include "cli/output.hpp"
#include "posse/error.hpp"

namespace posse {

Input read_input(const InputFile& file) {
  Input input = read_dimacs_file(file.path, file.strictness);
  for (const std::string& warning : input.warnings) print_warning(warning);
  return input;
}

Input read_without_queries(const InputFile& file) {
  Input input = read_input(file);
  if (!input.queries.empty())
    throw UserError(file.path + ": this is a series of queries, and not one formula");
  return input;
}

}  // namespace posse
