// The kinds of option, and the sets of options that commands are made of.
#pragma once

#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "base/text.hpp"
#include "cli/commands.hpp"
#include "posse/error.hpp"

namespace posse {

/// CLI11's own conversions take "-1" for a large unsigned number, and "nan" for a time.
template <class Number>
CLI::Validator number_in(Number least, Number most) {
  const auto check = [=](const std::string& text) {
    const auto number = parse_number<Number>(text);
    if (number && *number >= least && *number <= most) return std::string();
    return fmt::format("expected a number in {}..{}, found '{}'", least, most, text);
  };
  return {check, ""};
}

/// A flag that calls `turn_on`, unless it is given as `--flag=false`.
CLI::Option* add_switch(CLI::App& app, const std::string& names, std::string_view help,
                        const std::function<void()>& turn_on);
/// An option that takes one of a few words, the first by default.
CLI::Option* add_choice(CLI::App& app, const std::string& name,
                        const std::vector<std::string>& words, std::string_view help,
                        const std::function<void(const std::string&)>& take);
void add_size(CLI::App& app, const std::string& name, uint64_t& bytes, const std::string& help);

/// FILE, which it returns, and how strictly that is read.
CLI::Option* add_input(CLI::App& app, InputFile& input);
void add_seed(CLI::App& app, uint64_t& seed);
/// With the hints for `auto`.
void add_portfolio(CLI::App& app, Settings& settings);

/// A value such as "1 -2". Blanks or commas part the numbers, and a 0 may close the list.
std::vector<Lit> parse_literals(std::string_view text);
std::vector<Var> parse_variables(std::string_view text);

/// An option whose value `parse` reads, or refuses with a UserError.
template <class Value, class Parse>
CLI::Option* add_parsed(CLI::App& app, const std::string& name, Value& value, Parse parse,
                        const std::string& help) {
  const auto take = [name, &value, parse](const std::string& text) {
    try {
      value = parse(text);
    } catch (const UserError& error) {
      throw CLI::ValidationError(name, error.what());
    }
  };
  return app.add_option_function<std::string>(name, take, help);
}

/// The arguments and options of solving, which is what `posse` does without a subcommand.
void add_solve(CLI::App& app, SolveCommand& command);

}  // namespace posse
