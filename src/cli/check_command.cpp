// posse check
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "check/checker.hpp"
#include "cli/answer_check.hpp"
#include "cli/output.hpp"
#include "posse/error.hpp"

namespace posse {

int execute(const CheckCommand& command) {
  if (std::ranges::count(std::array{command.input.path, command.answer_path, command.proof_path},
                         "-") > 1) {
    throw UserError("the formula and the answer cannot both come from standard input");
  }
  const Input input =
      command.proof_path.empty() ? read_input(command.input) : read_without_queries(command.input);
  if (!command.answer_path.empty()) {
    if (const auto verified = check_answers(command, input)) {
      print(fmt::format("c {}\ns VERIFIED\n", *verified));
      return 0;
    }
  }
  const uint64_t additions =
      check_proof(input.formula, open_file(command.proof_path), command.proof_path);
  print(fmt::format("c the proof refutes the formula with {} added clauses\ns VERIFIED\n",
                    additions));
  return 0;
}

}  // namespace posse
