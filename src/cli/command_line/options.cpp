#include "cli/command_line/options.hpp"

#include <algorithm>

#include "cnf/text_scanner.hpp"

namespace posse {
namespace {

/// 0 for an unknown unit. AsSizeValue refuses fractions such as 1.5G, so it is asked only for this.
double bytes_in(const std::string& unit) {
  std::string one = "1" + unit;
  try {
    CLI::AsSizeValue(/*kb_is_1000=*/false)(one);
  } catch (const CLI::ValidationError&) {
    return 0;
  }
  return parse_number<double>(one).value_or(0);
}

}  // namespace

CLI::Option* add_switch(CLI::App& app, const std::string& names, std::string_view help,
                        const std::function<void()>& turn_on) {
  return app.add_flag(names)
      ->description(std::string(help))
      ->each([turn_on](const std::string& value) {
        if (value == "true")
          turn_on();
        else if (value != "false")
          throw CLI::ValidationError("expected true or false, found '" + value + "'");
      });
}

CLI::Option* add_input(CLI::App& app, InputFile& input) {
  auto* file =
      app.add_option("FILE", input.path, "DIMACS CNF, plain or compressed; - for standard input")
          ->configurable(false);
  auto* strict = add_switch(app, "--strict", "refuse any departure from DIMACS",
                            [&] { input.strictness = Strictness::Strict; });
  add_switch(app, "--relaxed", "accept fewer clauses than the header declares", [&] {
    input.strictness = Strictness::Relaxed;
  })->excludes(strict);
  return file;
}

void add_seed(CLI::App& app, uint64_t& seed) {
  app.add_option("--seed", seed, "the seed of all random choices")
      ->check(number_in<uint64_t>(0, UINT64_MAX))
      ->type_name("N")
      ->capture_default_str();
}

void add_portfolio(CLI::App& app, Settings& settings) {
  app.add_option("--portfolio", settings.portfolio,
                 "auto, classic, or name[:key=value]...[*count],... (see posse engines)")
      ->type_name("SPEC")
      ->capture_default_str();
  auto* sat = add_switch(app, "--sat", "a hint for auto: favour the searches that find models",
                         [&] { settings.expected = Status::Satisfiable; });
  add_switch(app, "--unsat", "a hint for auto: favour the searches that refute", [&] {
    settings.expected = Status::Unsatisfiable;
  })->excludes(sat);
}

CLI::Option* add_choice(CLI::App& app, const std::string& name,
                        const std::vector<std::string>& words, std::string_view help,
                        const std::function<void(const std::string&)>& take) {
  return app.add_option_function<std::string>(name, take, std::string(help))
      ->check(CLI::IsMember(words).description(""))
      ->type_name(fmt::to_string(fmt::join(words, "|")))
      ->default_str(words.front());
}

void add_size(CLI::App& app, const std::string& name, uint64_t& bytes, const std::string& help) {
  const auto take = [&bytes, name](const std::string& text) {
    const size_t digits = text.find_last_of("0123456789.") + 1;
    const double size =
        parse_number<double>(text.substr(0, digits)).value_or(0) * bytes_in(text.substr(digits));
    if (!(size >= 1 && size < 0x1p63))
      throw CLI::ValidationError(name, "expected a size such as 512M or 4G, found '" + text + "'");
    bytes = static_cast<uint64_t>(size);
  };
  app.add_option_function<std::string>(name, take, help)->type_name("SIZE");
}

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
