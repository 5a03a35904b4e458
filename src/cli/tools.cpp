// The commands that do not search: engines, plan, check and gen.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <sstream>

#include "check/checker.hpp"
#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/plan_text.hpp"
#include "cnf/answer.hpp"
#include "generate/random_formulas.hpp"
#include "planning/registry.hpp"
#include "posse/error.hpp"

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

Input read_input(const InputFile& file) {
  Input input = read_dimacs_file(file.path, file.strictness);
  for (const std::string& warning : input.warnings) print_warning(warning);
  return input;
}

/// For a command that needs one formula.
Input read_without_queries(const InputFile& file) {
  Input input = read_input(file);
  if (!input.queries.empty())
    throw UserError(file.path + ": this is a series of queries, and not one formula");
  return input;
}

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
  const Job job = make_job(command.settings, read_input(command.input).formula);
  const Plan plan(job, command.ranks);
  std::vector<std::string> lines = plan.explanation();
  // The run may be meant for other hosts than this one, so only --host-memory makes memory short.
  Host host;
  const uint32_t per_host =
      job.settings.host_memory > 0 ? command.ranks_per_host.value_or(command.ranks) : 1;
  for (uint32_t first = 0; first < command.ranks;
       first += static_cast<uint32_t>(host.ranks.size())) {
    host.ranks.resize(std::min(per_host, command.ranks - first));
    std::iota(host.ranks.begin(), host.ranks.end(), first);
    const HostPlan part(job, plan, host);
    if (!part.shortage().empty()) lines.push_back(part.shortage());
    for (const uint32_t rank : host.ranks) add_plan_lines(rank, part.slots(rank), lines);
  }
  for (const std::string& line : lines) print(line + "\n");
  return 0;
}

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

int execute(const GenCommand& command, NamedPipes& pipes) {
  Random random(command.seed);
  std::ostringstream text;
  text.exceptions(std::ios::badbit);  // or a lack of memory would only cut the formula short
  if (const FormulaFamily* family = command.family) {
    text << "c posse gen " << family->name;
    for (const auto& [name, value] : command.options.entries())
      text << " --" << name << "=" << to_string(value);
    text << " --seed=" << command.seed << "\n";
    write_dimacs(text, family->make(command.options, random));
  } else {
    const Input input = read_without_queries(command.input);
    const Formula whole(std::max(input.variables, input.formula.variables()),
                        input.formula.literals(), input.formula.starts(), nullptr);
    write_dimacs(text, command.shuffle ? shuffled(whole, random) : whole);
  }
  if (command.output_path.empty()) {
    print(text.view());
    return 0;
  }
  const auto file = open_output(command.output_path, pipes, [] { return false; });
  file->write(text.view());
  file->commit();
  return 0;
}

}  // namespace posse
