// The commands that do not search: engines, plan, check and gen.
#include <fmt/core.h>

#include <sstream>

#include "base/error.hpp"
#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/plan_text.hpp"
#include "cnf/answer.hpp"
#include "generate/random_formulas.hpp"
#include "portfolio/registry.hpp"

namespace posse {
namespace {

std::string describe(const EngineKind& kind) {
  std::string text = fmt::format("{}\n  {}\n", kind.name, kind.summary);
  for (const OptionSpec& option : kind.options) {
    text += fmt::format("    {:<26} {} [{}]\n",
                        fmt::format("{}={}", option.name, to_string(option.initial)), option.help,
                        option.range());
  }
  return text + "\n";
}

}  // namespace

Input read_input(const InputFile& file, const Heartbeat& heartbeat) {
  Input input = read_dimacs_file(file.path, file.strictness, heartbeat);
  for (const std::string& warning : input.warnings) print_warning(warning);
  return input;
}

int execute(const PrintCommand& command) {
  print(command.text);
  return 0;
}

int execute(const EnginesCommand& command) {
  std::string text;
  for (const std::string& name : command.names) text += describe(engine_named(name));
  if (command.names.empty()) {
    for (const EngineKind& kind : engine_kinds()) text += describe(kind);
  }
  print(text);
  return 0;
}

int execute(const PlanCommand& command) {
  const Plan plan(command.settings, normalized(read_input(command.input).formula), command.ranks);
  for (const std::string& line : plan_lines(plan, command.ranks)) print(line + "\n");
  return 0;
}

int execute(const CheckCommand& command) {
  if (command.input.path == "-" && command.answer_path == "-") {
    throw UserError("the formula and the answer cannot both come from standard input");
  }
  const Input input = read_input(command.input);
  const Answer answer = read_answer(open_file(command.answer_path), command.answer_path);
  if (answer.status != Status::Satisfiable) {
    throw UserError(fmt::format("{}: the answer is {}, so there is no model to check",
                                command.answer_path,
                                answer.status == Status::Unknown ? "UNKNOWN" : "UNSATISFIABLE"));
  }
  if (const auto fault = find_model_fault(input.formula, answer.literals)) {
    throw UserError(
        fmt::format("{}: not a model of {}: {}", command.answer_path, command.input.path, *fault));
  }
  print(fmt::format("c the model satisfies all {} clauses\ns VERIFIED\n", input.formula.size()));
  return 0;
}

int execute(const GenCommand& command) {
  Random random(command.seed);
  std::ostringstream text;
  if (const FormulaFamily* family = command.family) {
    text << "c posse gen " << family->name;
    for (const auto& [name, value] : command.options.entries())
      text << " --" << name << "=" << to_string(value);
    text << " --seed=" << command.seed << "\n";
    write_dimacs(text, family->make(command.options, random));
  } else {
    const Input input = read_input(command.input);
    const Formula whole(input.variables, input.formula.literals(), input.formula.starts(), nullptr);
    write_dimacs(text, command.shuffle ? shuffled(whole, random) : whole);
  }
  if (command.output_path.empty())
    print(text.view());
  else
    write_file(command.output_path, text.view());
  return 0;
}

}  // namespace posse
