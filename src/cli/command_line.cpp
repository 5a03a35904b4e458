#include <fmt/format.h>

#include <unistd.h>

#include <CLI/CLI.hpp>

#include "base/memory_grant.hpp"
#include "base/text.hpp"
#include "cli/commands.hpp"
#include "cli/config_file.hpp"
#include "cli/literal_list.hpp"
#include "cli/proof_argument.hpp"
#include "cli/reference.hpp"
#include "planning/plan.hpp"
#include "posse/error.hpp"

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
  auto* sat = add_switch(app, "--sat", "a hint for auto: favour the searches that find models",
                         [&] { settings.expected = Status::Satisfiable; });
  add_switch(app, "--unsat", "a hint for auto: favour the searches that refute", [&] {
    settings.expected = Status::Unsatisfiable;
  })->excludes(sat);
}

/// An option that takes one of a few words, the first by default.
CLI::Option* add_choice(CLI::App& app, const std::string& name,
                        const std::vector<std::string>& words, std::string_view help,
                        const std::function<void(const std::string&)>& take) {
  return app.add_option_function<std::string>(name, take, std::string(help))
      ->check(CLI::IsMember(words).description(""))
      ->type_name(join(words, "|"))
      ->default_str(words.front());
}

void add_size(CLI::App& app, const std::string& name, uint64_t& bytes, const std::string& help) {
  const auto take = [name, &bytes](const std::string& text) {
    const auto size = parse_size(text);
    if (!size)
      throw CLI::ValidationError(name, "expected a size such as 512M or 4G, found '" + text + "'");
    bytes = *size;
  };
  app.add_option_function<std::string>(name, take, help)->type_name("SIZE");
}

void add_limits_and_evidence(CLI::App& app, SolveCommand& command) {
  app.add_option("-t,--time-limit,--time", command.time_limit, "wall time for the run")
      ->check(number_in(0.0, 1e9))
      ->type_name("SECONDS");
  add_size(app, "--memory-limit", command.settings.memory_limit,
           "for each rank, such as 4G; by default its part of the host's memory; never more than "
           "ulimit -v or -d");
  add_size(app, "--host-memory", command.settings.host_memory,
           "for all ranks of a host together; by default what Slurm, the cgroup or the host gives");
  app.add_option("--proof", command.proof_path,
                 "write a proof of UNSAT; - for standard output; compressed if named .gz, "
                 ".xz, .bz2 or .zst")
      ->type_name("FILE")
      ->excludes("PROOF");
  auto* format = add_choice(app, "--proof-format", {"binary", "text", "lrat", "lrat-text"},
                            "binary and text are DRAT; on standard output, text by default",
                            [&](const std::string& name) {
                              command.text_proof = name.ends_with("text");
                              command.settings.lrat = name.starts_with("lrat");
                            });
  add_switch(app, "--no-binary", "as --proof-format text", [&] {
    command.text_proof = true;
  })->excludes(format);
  add_switch(app, "--no-extension", "the proof defines no new variable and has no RAT step",
             [&] { command.settings.extension = false; });
  app.add_option("--scratch-dir", command.settings.scratch_dir,
                 "where each rank logs its proof; by default TMPDIR or /var/tmp")
      ->type_name("DIR");
  app.add_option("--checkpoint", command.checkpoint_path,
                 "save the state here, and resume from it if it exists")
      ->type_name("FILE");
  app.add_option("--checkpoint-interval", command.checkpoint_interval,
                 "the time between checkpoints")
      ->check(number_in(0.0, 1e9))
      ->type_name("SECONDS")
      ->capture_default_str();
}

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

uint64_t parse_model_count(const std::string& text) {
  const uint64_t count = text == "all" ? UINT64_MAX : parse_number<uint64_t>(text).value_or(0);
  if (count == 0) throw UserError("expected a number from 1 up, or all, found '" + text + "'");
  return count;
}

void add_questions(CLI::App& app, SolveCommand& command) {
  add_parsed(app, "--assume", command.assumptions, parse_literals,
             "solve with these literals true; after UNSAT, an f line gives those that failed")
      ->type_name("LITERALS");
  app.add_option("--phases", command.phases_path, "start from these values, given as v lines")
      ->type_name("FILE");
  add_parsed(app, "--models", command.models, parse_model_count, "list up to N models, or all")
      ->type_name("N");
  add_parsed(app, "--project", command.projection, parse_variables,
             "models differ on these variables, and give only them")
      ->type_name("VARIABLES");
  app.add_option("--solo", command.settings.solo_seconds,
                 "how long rank 0 tries a query alone before it wakes the portfolio")
      ->check(number_in(0.0, 1e9))
      ->type_name("SECONDS");
}

void add_solve(CLI::App& app, SolveCommand& command) {
  Settings& settings = command.settings;
  add_input(app, command.input);
  app.get_option("FILE")->description(
      "DIMACS CNF, plain or compressed; - or nothing for standard input");
  app.add_option("PROOF", command.proof_path, "as --proof")->configurable(false);
  add_portfolio(app, settings);
  app.add_flag("--preprocess,!--no-preprocess")
      ->description("simplify for the engines that gain by it; on for auto")
      ->check(CLI::IsMember({"true", "false"}).description(""))
      ->each([&](const std::string& value) { settings.preprocess = value == "true"; });
  add_choice(app, "--share", {"all", "clauses", "assignments", "none"}, "what the engines exchange",
             [&](const std::string& what) {
               settings.share_clauses = what == "all" || what == "clauses";
               settings.share_assignments = what == "all" || what == "assignments";
             });
  add_seed(app, settings.seed);
  add_switch(app, "--deterministic",
             "the same input, seed, options and rank count give the same search",
             [&] { settings.deterministic = true; });
  add_questions(app, command);
  add_limits_and_evidence(app, command);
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
  add_choice(app, "--exit-codes", {"auto", "competition", "zero"},
             "10 for SAT and 20 for UNSAT, or 0; auto: 0 under a launcher",
             [&](const std::string& codes) {
               if (codes != "auto")
                 command.exit_codes = codes == "zero" ? ExitCodes::Zero : ExitCodes::Competition;
             });
  // Launch reads it, before there is a rank 0 to parse the command line.
  app.add_flag("--alone")
      ->description("run as one process and never start MPI, whatever launcher is above")
      ->disable_flag_override()
      ->configurable(false);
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
  add_size(*plan, "--host-memory", command.settings.host_memory,
           "for all ranks of a host together; by default enough");
  add_size(*plan, "--memory-limit", command.settings.memory_limit, "for each rank");
  plan->add_option("--ranks-per-host", command.ranks_per_host,
                   "consecutive ranks that share --host-memory; by default all")
      ->check(number_in<uint32_t>(1, 1'000'000))
      ->type_name("N");
  return plan;
}

CLI::App* add_check(CLI::App& app, CheckCommand& command) {
  CLI::App* check = app.add_subcommand("check", "check a model or a proof from any solver");
  add_input(*check, command.input);
  check->get_option("FILE")->required();
  check->add_option("ANSWER", command.answer_path, "the solver's output; - for standard input");
  check
      ->add_option("--proof", command.proof_path,
                   "a DRAT or LRAT proof of UNSAT: text or binary, plain or compressed")
      ->type_name("FILE");
  add_parsed(*check, "--project", command.projection, parse_variables,
             "the models give only these variables")
      ->type_name("VARIABLES");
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
          ->type_name("VALUE")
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

/// Adds `app` and its subcommands.
void describe(const CLI::App& app, const std::string& words, std::vector<CommandHelp>& commands) {
  CommandHelp command{words, app.get_description(), {}};
  for (const CLI::Option* option : app.get_options()) {
    if (option == app.get_help_ptr()) continue;
    OptionHelp help{{}, "", option->get_default_str(), option->get_description()};
    for (const std::string& name : option->get_snames()) help.names.push_back("-" + name);
    for (const std::string& name : option->get_lnames()) help.names.push_back("--" + name);
    if (help.names.empty())
      help.names = {option->get_name()};
    else if (option->get_expected_min() > 0)
      help.value = option->get_type_name();
    command.options.push_back(std::move(help));
  }
  commands.push_back(std::move(command));
  for (const CLI::App* inner : app.get_subcommands({}))
    describe(*inner, words + " " + inner->get_name(), commands);
}

void check_portfolio(const Settings& settings) {
  try {
    Plan(make_job(settings, {}), UINT32_MAX);
  } catch (const UserError& error) {
    throw UserError(fmt::format("--portfolio: {}", error.what()));
  }
}

/// Whether one of the options `given` on the command line rules `option` out.
bool is_overridden(const CLI::Option& option, const std::vector<CLI::Option*>& given) {
  return std::ranges::any_of(given, [&](CLI::Option* other) {
    return option.get_excludes().contains(other) && other->results().back() != "false";
  });
}

void read_config(CLI::App& app, const std::string& path, const Settings& settings) {
  const std::vector<CLI::Option*> given = app.parse_order();
  apply_config(path, [&](const std::string& name, const std::string& value) {
    CLI::Option* option = app.get_option_no_throw("--" + name);
    if (option == nullptr || !option->get_configurable())
      throw UserError(fmt::format("there is no option '{}'", name));
    if (option->count() > 0 || is_overridden(*option, given)) return;
    try {
      option->add_result(name == "no-preprocess" ? option->get_flag_value(name, value) : value);
      option->run_callback();
    } catch (const CLI::ParseError& error) {
      throw UserError(error.what());
    }
    check_portfolio(settings);
  });
}

/// Adds the configuration file, and what follows from the options.
void complete(CLI::App& app, SolveCommand& solve) {
  if (app.count("FILE") == 0 && isatty(STDIN_FILENO) == 0) solve.input.path = "-";
  if (solve.input.path.empty()) throw UserError("no FILE to solve (see posse --help)");
  if (app.count("PROOF") > 0) check_proof_argument(solve);
  if (const CLI::Option* config = app.get_option("--config"); *config)
    read_config(app, config->as<std::string>(), solve.settings);
  check_portfolio(solve.settings);
  if (solve.projection && !solve.models) solve.models = 1;
  solve.settings.tracing = !solve.trace_path.empty();
  solve.settings.counting_falsifications = !solve.falsifications_path.empty();
  if (app.count("--proof-format") == 0 && is_standard_output(solve.proof_path))
    solve.text_proof = true;
}

/// Takes the words as they were typed: after a fault in one option, the others are not stored.
void add_outputs(const CLI::App& app, NamedPipes& pipes) {
  if (app.get_name() == "check") return;
  for (const char* name :
       {"PROOF", "--proof", "--output", "--json", "--trace", "--falsifications", "--best"}) {
    const CLI::Option* option = app.get_option_no_throw(name);
    if (option != nullptr && option->count() > 0) pipes.add(option->results().back());
  }
  for (const CLI::App* inner : app.get_subcommands()) add_outputs(*inner, pipes);
}

Command parse(CLI::App& app, int argc, const char* const* argv) {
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

  std::string format = "markdown";
  CLI::App* reference_app =
      app.add_subcommand("reference", "every option, as a page or for the shell");
  add_choice(*reference_app, "--format", {"markdown", "man", "bash"},
             "a page of the manual, a man page, or completion",
             [&](const std::string& chosen) { format = chosen; });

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
  if (*reference_app) {
    std::vector<CommandHelp> commands;
    describe(app, "posse", commands);
    return PrintCommand{reference(format, commands)};
  }
  if (*check_app) {
    if (check.answer_path.empty() && check.proof_path.empty())
      throw UserError("give an ANSWER or a --proof to check (see posse check --help)");
    return check;
  }
  if (*gen_app) return gen;
  if (*plan_app) {
    check_portfolio(plan.settings);
    return plan;
  }
  complete(app, solve);
  solve.arguments.assign(argv, argv + argc);
  return solve;
}

}  // namespace

std::vector<std::string> SolveCommand::outputs() const {
  std::vector<std::string> paths{json_path,           output_path, best_path,      trace_path,
                                 falsifications_path, proof_path,  checkpoint_path};
  std::erase(paths, "");
  return paths;
}

Command parse_command_line(int argc, const char* const* argv, NamedPipes& pipes) {
  CLI::App app("Posse: a distributed portfolio SAT solver", "posse");
  try {
    Command command = parse(app, argc, argv);
    add_outputs(app, pipes);
    return command;
  } catch (const UserError&) {
    add_outputs(app, pipes);
    throw;
  }
}

}  // namespace posse
