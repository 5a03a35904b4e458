// posse gen
#include <algorithm>
#include <sstream>

#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "generate/random_formulas.hpp"

namespace posse {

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
