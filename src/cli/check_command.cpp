// posse check
#include <fmt/format.h>

#include <algorithm>

#include "check/checker.hpp"
#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cnf/answer.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

void check_model(const CheckCommand& command, const Input& input, const Answer& answer) {
  if (answer.status != Status::Satisfiable) {
    throw UserError(fmt::format("{}: the answer is {}, so there is no model to check",
                                command.answer_path,
                                answer.status == Status::Unknown ? "UNKNOWN" : "UNSATISFIABLE"));
  }
  const Formula formula = input.written();
  if (const auto fault = find_model_fault(formula, answer.literals, input.constraints)) {
    throw UserError(
        fmt::format("{}: not a model of {}: {}", command.answer_path, command.input.path, *fault));
  }
  const size_t constraints = input.constraints.size();
  print(fmt::format("c the model satisfies all {} clauses{}\ns VERIFIED\n", formula.size(),
                    constraints > 0 ? fmt::format(" and {} constraints", constraints) : ""));
}

}  // namespace

int execute(const CheckCommand& command) {
  if (std::ranges::count(std::array{command.input.path, command.answer_path, command.proof_path},
                         "-") > 1) {
    throw UserError("the formula and the answer cannot both come from standard input");
  }
  const Input input = read_without_queries(command.input);
  if (!command.answer_path.empty()) {
    const Answer answer = read_answer(open_file(command.answer_path), command.answer_path);
    if (command.proof_path.empty() || answer.status != Status::Unsatisfiable) {
      check_model(command, input, answer);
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
