#include "cli/command_line/glance.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <filesystem>

#include "cli/command_line/options.hpp"

namespace posse {
namespace {

bool names_folder_as_proof(std::span<const std::string> words) {
  constexpr std::string_view kJoined = "--proof=";
  std::string proof;
  for (size_t i = 0; i < words.size(); ++i) {
    if (words[i].starts_with(kJoined)) proof = words[i].substr(kJoined.size());
    if (words[i] == "--proof" && i + 1 < words.size()) proof = words[i + 1];
  }
  std::error_code ignored;
  return std::filesystem::is_directory(proof, ignored);
}

}  // namespace

Glance::Glance(std::vector<std::string> all) : words(std::move(all)) {
  constexpr std::array kCommands{"check", "engines", "gen", "merge", "plan", "reference"};
  constexpr std::array kQuestions{"-h", "--help", "--version"};
  const auto is_alone = [](const std::string& word) {
    return word == "--alone" || word == "--alone=true";
  };
  if (words.empty()) return;
  const auto end = std::find(words.begin() + 1, words.end(), "--");
  const auto first = std::find_if_not(words.begin() + 1, end, is_alone);
  alone = std::any_of(words.begin(), end, is_alone);
  const bool asks = std::find_first_of(first, end, kQuestions.begin(), kQuestions.end()) != end;
  const bool solves = first == end || std::count(kCommands.begin(), kCommands.end(), *first) == 0;
  searches = !asks && (solves || (*first == "check" && names_folder_as_proof({first, end})));
  // The other commands do not declare the flag.
  if (asks || !solves) words.erase(std::remove_if(words.begin(), end, is_alone), end);
}

NamedFiles::NamedFiles(const std::vector<std::string>& words) {
  assert(!words.empty());
  CLI::App app;
  SolveCommand unused;
  add_solve(app, unused);
  try {
    const bool checks = words.size() > 1 && words[1] == "check";
    app.parse(std::vector(words.rbegin(), words.rend() - (checks ? 2 : 1)));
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
