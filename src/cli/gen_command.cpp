// posse gen
#include <algorithm>
#include <sstream>

#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "driver/outputs.hpp"
#include "generate/random_formulas.hpp"

namespace posse {
namespace {

void write_family(const GenCommand& command, Random& random, std::ostream& text) {
  text << kGeneratedMark << command.family->name;
  for (const auto& [name, value] : command.options.entries())
    text << " --" << name << "=" << to_string(value);
  text << " --seed=" << command.seed << "\n";
  write_dimacs(text, command.family->make(command.options, random));
}

/// In short lines, since some checkers refuse a long comment.
void write_shown(std::span<const Var> shown, std::ostream& text) {
  constexpr size_t kPerLine = 20;
  size_t done = 0;
  do {
    text << "c p show";
    for (const size_t end = std::min(done + kPerLine, shown.size()); done < end; ++done)
      text << ' ' << shown[done] + 1;
    text << " 0\n";
  } while (done < shown.size());
}

void write_copy(const GenCommand& command, Random& random, std::ostream& text) {
  Input input = read_without_queries(command.input);
  if (input.shown && !input.shown->fault.empty()) {
    print_warning(input.shown->fault + "; the copy has no projection");
    input.shown.reset();
  }
  Formula formula(std::max(input.variables, input.formula.variables()), input.formula.literals(),
                  input.formula.starts(), nullptr);
  std::span<Var> shown;
  if (input.shown) shown = input.shown->variables;
  if (command.shuffle) {
    formula = shuffled(formula, random, shown);
    text << kGeneratedMark << "shuffle --seed=" << command.seed << "\n";
  } else {
    text << kGeneratedMark << "copy\n";
  }
  if (input.shown) write_shown(shown, text);
  write_dimacs(text, formula);
}

}  // namespace

int execute(const GenCommand& command, NamedPipes& pipes) {
  check_outputs({{OutputKind::Formula, command.output_path}}, {command.input.path});
  Random random(command.seed);
  std::ostringstream text;
  text.exceptions(std::ios::badbit);  // or a lack of memory would only cut the formula short
  if (command.family != nullptr)
    write_family(command, random, text);
  else
    write_copy(command, random, text);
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
