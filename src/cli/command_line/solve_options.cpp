#include "cli/command_line/options.hpp"

namespace posse {
namespace {

void add_proof_format(CLI::App& app, SolveCommand& command) {
  Settings& settings = command.settings;
  auto* format = add_choice(app, "--proof-format", {"binary", "text", "lrat", "lrat-text"},
                            "binary and text are DRAT; on standard output, text by default",
                            [&](const std::string& name) {
                              command.text_proof = name.ends_with("text");
                              settings.lrat = name.starts_with("lrat");
                            });
  add_switch(app, "--no-extension", "the proof defines no new variable and has no RAT step",
             [&] { settings.extension = false; });
  add_switch(app, "--lrat", "the proof is LRAT, and as with --no-extension", [&] {
    settings.lrat = true;
    settings.extension = false;
  })->excludes(format);
  auto* binary = add_choice(
      app, "--binary", {"true", "false"}, "false: the proof is text, whether DRAT or --lrat",
      [&](const std::string& value) { command.text_proof = value == "false"; });
  binary->excludes(format);
  auto* text =
      add_switch(app, "--no-binary", "as --binary=false", [&] { command.text_proof = true; });
  text->excludes(format, binary);
  app.add_option("--proof-parts", command.parts_path,
                 "each rank leaves its own part of an LRAT proof in this folder")
      ->type_name("DIR")
      ->excludes("PROOF", "--proof")
      ->excludes(format, binary, text);
}

/// They tune CaDiCaL, and programs that are written for it pass them.
void add_ignored(CLI::App& app) {
  app.add_option("--shrink", "ignored; Lean passes it to its solver")
      ->check(number_in<uint32_t>(0, UINT32_MAX))
      ->type_name("N");
  add_switch(app, "--default", "ignored; Lean passes it to its solver", [] {});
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
  add_proof_format(app, command);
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

}  // namespace

void add_solve(CLI::App& app, SolveCommand& command) {
  Settings& settings = command.settings;
  add_input(app, command.input)
      ->description("DIMACS CNF, plain or compressed; - or nothing for standard input");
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
  app.add_option_function<double>(
         "--epoch-gain", [&](double gain) { command.epoch_policy = simplifying_policy(gain); },
         "begin an epoch with CDCL's formula whenever that has this share fewer variables; auto on "
         "several ranks has a rule of its own")
      ->check(number_in(0.01, 1.0))
      ->type_name("SHARE");
  add_questions(app, command);
  add_limits_and_evidence(app, command);
  app.add_option("--json", command.json_path, "write the report")->type_name("FILE");
  app.add_option("--output", command.output_path, "also write the answer lines here")
      ->type_name("FILE");
  app.add_option("--best", command.best_path, "write the best assignment found")->type_name("FILE");
  app.add_option("--trace", command.trace_path,
                 "write the local searches' falsified clauses over time, as CSV")
      ->type_name("FILE");
  app.add_option("--timeline", command.timeline_path,
                 "write what each rank did when, as JSON for Perfetto")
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
  add_ignored(app);
  // Launch reads it, before there is a rank 0 to parse the command line.
  app.add_flag("--alone")
      ->description("run as one process and never start MPI, whatever launcher is above")
      ->disable_flag_override()
      ->configurable(false);
  app.add_option("--config", "read these options from a TOML file; the command line overrides it")
      ->type_name("FILE")
      ->configurable(false);
}

}  // namespace posse
