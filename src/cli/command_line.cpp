#include <fmt/format.h>

#include <unistd.h>

#include <CLI/CLI.hpp>
#include <cassert>

#include "cli/command_line/options.hpp"
#include "cli/commands.hpp"
#include "cli/config_file.hpp"
#include "cli/reference.hpp"
#include "planning/plan.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

CLI::App* add_plan(CLI::App& app, PlanCommand& command) {
  CLI::App* plan = app.add_subcommand("plan", "which rank would run what, and why");
  add_input(*plan, command.input)->required();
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
  add_input(*check, command.input)->required();
  check->add_option("ANSWER", command.answer_path, "the solver's output; - for standard input");
  check
      ->add_option("--proof", command.proof_path,
                   "a DRAT or LRAT proof of UNSAT: text or binary, plain or compressed; or the "
                   "folder of --proof-parts, which any number of ranks can check together")
      ->type_name("FILE");
  add_parsed(*check, "--project", command.projection, parse_variables,
             "the models give only these variables")
      ->type_name("VARIABLES");
  return check;
}

CLI::App* add_merge(CLI::App& app, MergeCommand& command) {
  CLI::App* merge = app.add_subcommand("merge", "write a proof in parts as one LRAT file");
  add_input(*merge, command.input)->required();
  merge->add_option("--proof", command.folder, "the folder of --proof-parts")
      ->type_name("DIR")
      ->required();
  merge
      ->add_option("-o,--output", command.output_path,
                   "the LRAT file; - for standard output; compressed if its name says so")
      ->type_name("FILE")
      ->required();
  add_switch(*merge, "--text", "write text, and not binary LRAT", [&] { command.text = true; });
  return merge;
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
  for (CLI::App* reader : {shuffle, add("copy", "FILE as plain DIMACS that any solver reads")})
    add_input(*reader, command.input)->required();
  return gen;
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
    const bool is_switched_off =
        other->get_expected_min() == 0 && other->results().back() == "false";
    return option.get_excludes().contains(other) && !is_switched_off;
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

/// The second argument of `posse FILE PROOF` may have been meant as a number of ranks.
void check_proof_argument(const SolveCommand& command) {
  const std::string& path = command.proof_path;
  if (!command.print_model && parse_number<uint32_t>(path)) {
    throw UserError(fmt::format(
        "-n means --no-model and takes no number; for {0} ranks, use posse-run -n {0} FILE", path));
  }
}

void take_parts_path(SolveCommand& solve) {
  if (solve.parts_path.empty()) return;
  if (!solve.proof_path.empty()) throw UserError("--proof excludes --proof-parts");
  solve.keep_parts_in(solve.parts_path);
}

/// Adds the configuration file, and what follows from the options.
void complete(CLI::App& app, SolveCommand& solve) {
  if (app.count("FILE") == 0 && isatty(STDIN_FILENO) == 0) solve.input.path = "-";
  if (solve.input.path.empty()) throw UserError("no FILE to solve (see posse --help)");
  if (app.count("PROOF") > 0) check_proof_argument(solve);
  if (const CLI::Option* config = app.get_option("--config"); *config) {
    solve.config_path = config->as<std::string>();
    read_config(app, solve.config_path, solve.settings);
  }
  check_portfolio(solve.settings);
  take_parts_path(solve);
  if (solve.projection && !solve.models) solve.models = 1;
  solve.settings.tracing = !solve.trace_path.empty();
  solve.settings.timeline = !solve.timeline_path.empty();
  solve.settings.counting_falsifications = !solve.falsifications_path.empty();
  if (app.count("--proof-format") + app.count("--binary") == 0 &&
      is_standard_output(solve.proof_path))
    solve.text_proof = true;
}

/// Takes the words as they were typed: after a fault in one option, the others are not stored.
void add_outputs(const CLI::App& app, NamedPipes& pipes) {
  if (app.get_name() == "check") return;
  for (const char* name : {"PROOF", "--proof", "--output", "--json", "--trace", "--timeline",
                           "--falsifications", "--best"}) {
    const CLI::Option* option = app.get_option_no_throw(name);
    if (option != nullptr && option->count() > 0) pipes.add(option->results().back());
  }
  for (const CLI::App* inner : app.get_subcommands()) add_outputs(*inner, pipes);
}

Command parse(CLI::App& app, const std::vector<std::string>& words) {
  app.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  app.set_version_flag("--version", "posse " POSSE_VERSION);
  app.footer(
      "Several ranks: mpirun -np N posse FILE, srun --mpi=pmix posse FILE, or posse-run FILE");
  app.require_subcommand(0, 1);
  SolveCommand solve;
  PlanCommand plan;
  CheckCommand check;
  MergeCommand merge;
  GenCommand gen;
  std::vector<std::string> engines;
  add_solve(app, solve);
  CLI::App* engines_app =
      app.add_subcommand("engines", "every engine with its options, defaults and ranges");
  engines_app->add_option("NAME", engines, "only these")->take_all();
  const CLI::App* plan_app = add_plan(app, plan);
  const CLI::App* check_app = add_check(app, check);
  const CLI::App* merge_app = add_merge(app, merge);
  const CLI::App* gen_app = add_gen(app, gen);

  std::string format = "markdown";
  CLI::App* reference_app =
      app.add_subcommand("reference", "every option, as a page or for the shell");
  add_choice(*reference_app, "--format", {"markdown", "man", "bash"},
             "a page of the manual, a man page, or completion",
             [&](const std::string& chosen) { format = chosen; });

  try {
    app.parse(std::vector(words.rbegin(), words.rend() - 1));
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text, text);
    return PrintCommand{text.str()};
  } catch (const CLI::ParseError& error) {
    throw UserError(fmt::format("{} (see posse --help)", error.what()));
  }
  if (*engines_app) return PrintCommand{engines_text(engines)};
  if (*reference_app) return PrintCommand{reference(format, app)};
  if (*check_app) {
    if (check.answer_path.empty() && check.proof_path.empty())
      throw UserError("give an ANSWER or a --proof to check (see posse check --help)");
    return check;
  }
  if (*merge_app) {
    if (merge.folder.empty() || merge.output_path.empty())
      throw UserError("--proof and --output each need a path (see posse merge --help)");
    return merge;
  }
  if (*gen_app) return gen;
  if (*plan_app) {
    check_portfolio(plan.settings);
    return plan;
  }
  complete(app, solve);
  solve.arguments = words;
  return solve;
}

}  // namespace

std::vector<Output> SolveCommand::outputs() const {
  std::vector<Output> all{{OutputKind::Report, json_path},
                          {OutputKind::Answer, output_path},
                          {OutputKind::Best, best_path},
                          {OutputKind::Trace, trace_path},
                          {OutputKind::Timeline, timeline_path},
                          {OutputKind::Falsifications, falsifications_path},
                          proof_output(*this),
                          {OutputKind::Checkpoint, checkpoint_path}};
  std::erase_if(all, [](const Output& output) { return output.path.empty(); });
  return all;
}

Command parse_command_line(const std::vector<std::string>& words, NamedPipes& pipes) {
  assert(!words.empty());
  CLI::App app("Posse: a distributed portfolio SAT solver", "posse");
  try {
    Command command = parse(app, words);
    add_outputs(app, pipes);
    return command;
  } catch (const UserError&) {
    add_outputs(app, pipes);
    throw;
  }
}

}  // namespace posse
