#include "cli/literal_list.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "cnf/dimacs.hpp"
#include "cnf/text_scanner.hpp"
#include "posse/error.hpp"

namespace posse {

std::vector<Lit> parse_literals(std::string_view text) {
  constexpr auto kHighest = static_cast<int>(kMaxVariables);
  std::string spaced(text);
  std::ranges::replace_if(
      spaced, [](char c) { return std::string_view(",\t\r\n").find(c) != std::string_view::npos; },
      ' ');
  std::vector<std::string_view> words = split(spaced, ' ');
  std::erase(words, "");
  if (!words.empty() && words.back() == "0") words.pop_back();
  std::vector<Lit> literals;
  for (const std::string_view word : words) {
    const int number = parse_number<int>(word).value_or(0);
    if (number == 0 || number > kHighest || number < -kHighest)
      throw UserError("expected a literal, found " + in_quotes(word));
    literals.push_back(Lit::from_dimacs(number));
  }
  return literals;
}

std::vector<Var> parse_variables(std::string_view text) {
  std::vector<Var> variables;
  for (const Lit lit : parse_literals(text)) {
    if (!lit.positive())
      throw UserError(fmt::format("expected a variable, found {}", lit.dimacs()));
    variables.push_back(lit.var());
  }
  return variables;
}

}  // namespace posse
