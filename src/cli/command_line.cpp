#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/commands.hpp"
#include "cli/config_file.hpp"
#include "portfolio/plan.hpp"

namespace posse {
namespace {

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

void add_input(CLI::App& app, InputFile& input) {
  app.add_option("FILE", input.path, "DIMACS CNF, plain or compressed; - for standard input")
      ->configurable(false);
  auto* strict = add_switch(app, "--strict", "refuse any departure from DIMACS",
                            [&] { input.strictness = Strictness::Strict; });
  add_switch(app, "--relaxed", "accept fewer clauses than the header declares", [&] {
    input.strictness = Strictness::Relaxed;
  })->excludes(strict);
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
}

void add_solve(CLI::App& app, SolveCommand& command) {
  Settings& settings = command.settings;
  add_input(app, command.input);
  add_portfolio(app, settings);
  app.add_flag("--preprocess,!--no-preprocess")
      ->description("simplify for the engines that gain by it; on for auto")
      ->check(CLI::IsMember({"true", "false"}).description(""))
      ->each([&](const std::string& value) { settings.preprocess = value == "true"; });
  app.add_option_function<std::string>(
         "--share",
         [&](const std::string& what) {
           settings.share_clauses = what == "all" || what == "clauses";
           settings.share_assignments = what == "all" || what == "assignments";
         },
         "what the engines exchange")
      ->check(CLI::IsMember({"all", "clauses", "assignments", "none"}))
      ->default_str("all");
  add_seed(app, settings.seed);
  add_switch(app, "--deterministic",
             "the same input, seed, options and rank count give the same search",
             [&] { settings.deterministic = true; });
  app.add_option("--time-limit", command.time_limit, "wall time for the run")
      ->check(number_in(0.0, 1e9))
      ->type_name("SECONDS");
  app.add_option("--json", command.json_path, "write the report")->type_name("FILE");
  app.add_option("--output", command.output_path, "also write the answer lines here")
      ->type_name("FILE");
  app.add_option("--best", command.best_path, "write the best assignment found")->type_name("FILE");
  app.add_option("--trace", command.trace_path,
                 "write the local searches' falsified clauses over time, as CSV")
      ->type_name("FILE");
  app.add_option("--falsifications", command.falsifications_path,
                 "write how often the local searches left each clause false, as CSV")
      ->type_name("FILE");
  app.add_option("--log-dir", settings.log_dir, "write a log for each rank")->type_name("DIR");
  add_switch(app, "-q,--quiet", "print only the answer", [&] { command.verbosity = -1; });
  add_switch(app, "-v,--verbose", "also print the plan, and the counters of rank 0",
             [&] { command.verbosity = 1; });
  add_switch(app, "-n,--no-model", "print no v lines", [&] { command.print_model = false; });
  app.add_option_function<std::string>(
         "--exit-codes",
         [&](const std::string& codes) {
           if (codes != "auto")
             command.exit_codes = codes == "zero" ? ExitCodes::Zero : ExitCodes::Competition;
         },
         "10 for SAT and 20 for UNSAT, or 0; auto: 0 under a launcher")
      ->check(CLI::IsMember({"auto", "competition", "zero"}))
      ->default_str("auto");
  app.add_option("--config", "read these options from a TOML file; the command line overrides it")
      ->type_name("FILE")
      ->configurable(false);
}

CLI::App* add_plan(CLI::App& app, PlanCommand& command) {
  CLI::App* plan = app.add_subcommand("plan", "which rank would run what, and why");
  add_input(*plan, command.input);
  plan->get_option("FILE")->required();
  add_portfolio(*plan, command.settings);
  plan->add_option("--ranks", command.ranks, "the number of ranks")
      ->check(number_in<uint32_t>(1, 1'000'000))
      ->type_name("N")
      ->capture_default_str();
  return plan;
}

CLI::App* add_check(CLI::App& app, CheckCommand& command) {
  CLI::App* check = app.add_subcommand("check", "check a model from any solver");
  add_input(*check, command.input);
  check->get_option("FILE")->required();
  check->add_option("ANSWER", command.answer_path, "the solver's output; - for standard input")
      ->required();
  return check;
}

void add_family(CLI::App& app, const FormulaFamily& family, GenCommand& command) {
  app.preparse_callback([&](size_t /*arguments*/) {
    command.family = &family;
    command.options = Options(family.options);
  });
  for (const OptionSpec& spec : family.options) {
    const std::string flag = fmt::format("--{}", spec.name);
    const std::string help = fmt::format("{} [{}]", spec.help, spec.range());
    if (std::holds_alternative<bool>(spec.initial)) {
      add_switch(app, flag, spec.help, [&] { command.options.set(spec.name, true); });
    } else {
      app.add_option_function<std::string>(
             flag,
             [&](const std::string& text) { command.options.set(spec.name, spec.parse(text)); },
             help)
          ->type_name("")
          ->default_str(to_string(spec.initial));
    }
  }
}

CLI::App* add_gen(CLI::App& app, GenCommand& command) {
  CLI::App* gen = app.add_subcommand("gen", "write a formula")->require_subcommand(1);
  const auto add = [&](std::string_view name, std::string_view summary) {
    CLI::App* family = gen->add_subcommand(std::string(name), std::string(summary));
    add_seed(*family, command.seed);
    family->add_option("-o,--output", command.output_path, "instead of standard output")
        ->type_name("FILE");
    return family;
  };
  for (const FormulaFamily& family : formula_families())
    add_family(*add(family.name, family.summary), family, command);
  CLI::App* shuffle =
      add("shuffle", "FILE with variables renamed, signs flipped, clauses reordered");
  shuffle->preparse_callback([&](size_t /*arguments*/) { command.shuffle = true; });
  for (CLI::App* reader : {shuffle, add("copy", "FILE as plain DIMACS that any solver reads")}) {
    add_input(*reader, command.input);
    reader->get_option("FILE")->required();
  }
  return gen;
}

void check_portfolio(const Settings& settings) {
  try {
    Plan(settings, Formula(), UINT32_MAX);
  } catch (const UserError& error) {
    throw UserError(fmt::format("--portfolio: {}", error.what()));
  }
}

}  // namespace

Command parse_command_line(int argc, const char* const* argv) {
  CLI::App app("Posse: a distributed portfolio SAT solver", "posse");
  app.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  app.set_version_flag("--version", "posse " POSSE_VERSION);
  app.footer(
      "Several ranks: mpirun -np N posse FILE, srun --mpi=pmix posse FILE, or posse-run FILE");
  app.require_subcommand(0, 1);
  SolveCommand solve;
  PlanCommand plan;
  CheckCommand check;
  GenCommand gen;
  EnginesCommand engines;
  add_solve(app, solve);
  CLI::App* engines_app =
      app.add_subcommand("engines", "every engine with its options, defaults and ranges");
  engines_app->add_option("NAME", engines.names, "only these")->take_all();
  const CLI::App* plan_app = add_plan(app, plan);
  const CLI::App* check_app = add_check(app, check);
  const CLI::App* gen_app = add_gen(app, gen);

  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text, text);
    return PrintCommand{text.str()};
  } catch (const CLI::ParseError& error) {
    throw UserError(fmt::format("{} (see posse --help)", error.what()));
  }
  if (*engines_app) return engines;
  if (*check_app) return check;
  if (*gen_app) return gen;
  if (*plan_app) {
    check_portfolio(plan.settings);
    return plan;
  }
  if (solve.input.path.empty()) throw UserError("no FILE to solve (see posse --help)");
  if (const CLI::Option* config = app.get_option("--config"); *config) {
    apply_config(config->as<std::string>(), [&](const std::string& name, const std::string& value) {
      CLI::Option* option = app.get_option_no_throw("--" + name);
      if (option == nullptr || !option->get_configurable())
        throw UserError(fmt::format("there is no option '{}'", name));
      if (option->count() > 0) return;
      try {
        option->add_result(name == "no-preprocess" ? option->get_flag_value(name, value) : value);
        option->run_callback();
      } catch (const CLI::ParseError& error) {
        throw UserError(error.what());
      }
      check_portfolio(solve.settings);
    });
  }
  check_portfolio(solve.settings);
  solve.settings.tracing = !solve.trace_path.empty();
  solve.settings.counting_falsifications = !solve.falsifications_path.empty();
  solve.arguments.assign(argv, argv + argc);
  return solve;
}

}  // namespace posse
