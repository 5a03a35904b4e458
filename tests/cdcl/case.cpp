#include "case.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "posse/error.hpp"

namespace posse::cdcl::tester {
namespace {

using Words = std::span<const std::string_view>;

constexpr std::array<std::string_view, 10> kActionNames{
    "add",  "import",        "solve",  "simplify", "set-phases",
    "best", "halve-learned", "export", "throw",    "take-simplified"};
constexpr std::array<std::string_view, 3> kTracingNames{"none", "plain", "antecedents"};

template <class Enum>
Enum parse_name(Words names, std::string_view word) {
  const auto found = std::ranges::find(names, word);
  if (found == names.end())
    throw UserError(fmt::format("'{}' is none of {}", word, fmt::join(names, ", ")));
  return static_cast<Enum>(found - names.begin());
}

uint64_t parse_count(std::string_view word) {
  if (const auto number = parse_number<uint64_t>(word)) return *number;
  throw UserError(fmt::format("'{}' is no whole number", word));
}

Step parse_step(Words words) {
  Step step{parse_name<Action>(kActionNames, words[0])};
  if (words.size() < 4 || words[3] != ":") throw UserError("a step has two numbers and a colon");
  step.first = parse_count(words[1]);
  step.second = parse_count(words[2]);
  for (const std::string_view word : words.subspan(4)) {
    constexpr int kHighest = kMostCaseVariables;
    const int number = parse_number<int>(word).value_or(0);
    if (number == 0 || number < -kHighest || number > kHighest)
      throw UserError(fmt::format("'{}' is no literal of the variables 1..{}", word, kHighest));
    step.literals.push_back(Lit::from_dimacs(number));
  }
  return step;
}

void parse_item(Words words, Case& test) {
  if (words[0] == "seed" && words.size() == 2) {
    test.seed = parse_count(words[1]);
  } else if (words[0] == "tracer" && words.size() == 2) {
    test.tracing = parse_name<Tracing>(kTracingNames, words[1]);
  } else if (words[0] == "option" && words.size() == 3) {
    const auto spec = std::ranges::find(option_table(), words[1], &OptionSpec::name);
    if (spec == option_table().end()) throw UserError(fmt::format("no option '{}'", words[1]));
    test.options.emplace_back(spec->name, spec->parse(words[2]));
  } else {
    test.steps.push_back(parse_step(words));
  }
}

}  // namespace

const OptionTable& option_table() {
  static const OptionTable table = setting_options();
  return table;
}

Var Case::variables() const {
  Var count = 0;
  for (const Step& step : steps) {
    for (const Lit lit : step.literals) count = std::max(count, lit.var() + 1);
  }
  return count;
}

Settings Case::settings() const {
  Options all(option_table());
  all.set("check", false);
  for (const auto& [name, value] : options) all.set(name, value);
  return settings_from(all, seed);
}

std::string to_text(const Case& test) {
  std::string text = fmt::format("seed {}\ntracer {}\n", test.seed,
                                 kTracingNames[static_cast<size_t>(test.tracing)]);
  for (const auto& [name, value] : test.options)
    text += fmt::format("option {} {}\n", name, to_string(value));
  for (const Step& step : test.steps) {
    text += fmt::format("{} {} {} :", kActionNames[static_cast<size_t>(step.action)], step.first,
                        step.second);
    for (const Lit lit : step.literals) text += fmt::format(" {}", lit.dimacs());
    text += '\n';
  }
  return text;
}

Case parse_case(std::string_view text) {
  Case test;
  size_t number = 0;
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    std::vector<std::string_view> words = split(trim(line.substr(0, line.find('#'))), ' ');
    std::erase(words, "");
    try {
      if (!words.empty()) parse_item(words, test);
    } catch (const UserError& error) {
      throw UserError(fmt::format("line {}: {}", number, error.what()));
    }
  }
  return test;
}

}  // namespace posse::cdcl::tester
