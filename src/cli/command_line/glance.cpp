#include "cli/command_line/glance.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "cli/command_line/options.hpp"

namespace posse {

Glance::Glance(std::vector<std::string> all) : words(std::move(all)) {
  constexpr std::array kCommands{"check", "engines", "gen", "plan", "reference"};
  constexpr std::array kQuestions{"-h", "--help", "--version"};
  const auto is_alone = [](const std::string& word) {
    return word == "--alone" || word == "--alone=true";
  };
  if (words.empty()) return;
  const auto end = std::find(words.begin() + 1, words.end(), "--");
  const auto first = std::find_if_not(words.begin() + 1, end, is_alone);
  alone = std::any_of(words.begin(), end, is_alone);
  searches =
      first == end || (std::count(kCommands.begin(), kCommands.end(), *first) == 0 &&
                       std::find_first_of(first, end, kQuestions.begin(), kQuestions.end()) == end);
  // The other commands do not declare the flag.
  if (!searches) words.erase(std::remove_if(words.begin(), end, is_alone), end);
}

NamedFiles::NamedFiles(const std::vector<std::string>& words) {
  assert(!words.empty());
  CLI::App app;
  SolveCommand unused;
  add_solve(app, unused);
  try {
    app.parse(std::vector(words.rbegin(), words.rend() - 1));
  } catch (const CLI::ParseError&) {
    // The words are dealt to their options before any value is checked.
  }
  for (const CLI::Option* option : app.parse_order()) {
    const std::string name = option->get_name();
    const std::string type = option->get_type_name();
    if (name == "FILE") formula = option->results().front();
    others = others || name == "PROOF" || type == "FILE" || type == "DIR";
  }
}

}  // namespace posse
