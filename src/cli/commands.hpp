// What the command line can ask for.
#pragma once

#include <optional>
#include <variant>

#include "cli/input_file.hpp"
#include "cli/named_pipes.hpp"
#include "driver/outputs.hpp"
#include "generate/families.hpp"
#include "planning/slot.hpp"

namespace posse {

class World;

enum class ExitCodes { Auto, Competition, Zero };

struct SolveCommand : Request {
  /// All files that the run may write, but for the logs.
  std::vector<Output> outputs() const;

  InputFile input;
  std::string config_path;
  /// As given. It ends up as the `proof_path`.
  std::string parts_path;
  std::string json_path;
  std::string output_path;
  std::string best_path;
  std::string trace_path;
  std::string timeline_path;
  std::string falsifications_path;
  int verbosity = 0;  ///< -1 for quiet
  bool print_model = true;
  ExitCodes exit_codes = ExitCodes::Auto;
  std::vector<std::string> arguments;
};

struct PlanCommand {
  InputFile input;
  Settings settings;
  uint32_t ranks = 1;
  /// Unless it is set, all are on one host.
  std::optional<uint32_t> ranks_per_host;
};

struct CheckCommand {
  InputFile input;
  /// At least one of these is given.
  std::string answer_path;
  std::string proof_path;
  /// The variables that the models give, in place of those that the file names.
  std::optional<std::vector<Var>> projection;
};

struct MergeCommand {
  InputFile input;
  std::string folder;
  std::string output_path;
  bool text = false;
};

struct GenCommand {
  /// Null for `copy` and `shuffle`, which read `input`.
  const FormulaFamily* family = nullptr;
  Options options;
  InputFile input;
  bool shuffle = false;
  uint64_t seed = 1;
  std::string output_path;
};

/// Help, the version, the engines or the reference.
struct PrintCommand {
  std::string text;
};

using Command =
    std::variant<PrintCommand, SolveCommand, PlanCommand, CheckCommand, MergeCommand, GenCommand>;

/// Throws a UserError. Even then, `pipes` gets the outputs that were named.
Command parse_command_line(const std::vector<std::string>& words, NamedPipes& pipes);

/// These return the exit code. Solving, which involves the other ranks, is in console.hpp.
int execute(const PlanCommand& command);
/// The other ranks of the `world` help with a proof in parts.
int execute(const CheckCommand& command, World& world);
int execute(const MergeCommand& command, NamedPipes& pipes);
int execute(const GenCommand& command, NamedPipes& pipes);

/// Adds a line for each engine of `rank` and one for its reserves, or one that says that it sleeps.
void add_plan_lines(uint32_t rank, const std::vector<Slot>& slots, std::vector<std::string>& lines);

}  // namespace posse
