#include "driver/outputs.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "base/atomic_file.hpp"
#include "driver/checkpoint_files.hpp"
#include "driver/parts_folder.hpp"
#include "proof/parts.hpp"

namespace posse {
namespace {

namespace fs = std::filesystem;

/// The same for all names of a file, also of one that does not exist yet.
fs::path place_of(const std::string& path) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(file_behind(path).value_or(path), ignored), ignored);
}

bool is_among_inputs(const std::string& path, const std::vector<std::string>& inputs) {
  return path != "-" && std::ranges::any_of(inputs, [&](const std::string& input) {
           const fs::path file = input == "-" ? "/dev/stdin" : input;
           std::error_code ignored;
           return fs::is_regular_file(file, ignored) && fs::equivalent(path, file, ignored);
         });
}

void check_checkpoint_names(const std::string& path, const std::set<fs::path>& used,
                            const std::vector<std::string>& inputs) {
  if (is_stream(path)) throw UserError(path + ": a checkpoint must be a regular file");
  for (const std::string& part : CheckpointFiles::companions_of(path)) {
    if (used.contains(place_of(part)) || is_among_inputs(part, inputs) || is_stream(part))
      throw UserError(part + ": the checkpoint needs this name for a file of its own");
  }
}

/// The file that the rule is about. A folder of parts that is not there yet must be free as a name.
Output file_of(Output output) {
  if (output.kind != OutputKind::Parts) return output;
  std::error_code ignored;
  if (fs::is_directory(output.path, ignored))
    output.path = manifest_in(output.path);
  else if (output.path == "-" || fs::exists(fs::symlink_status(output.path, ignored)))
    throw UserError(output.path + ": --proof-parts takes a folder, and this is none");
  if (is_stream(output.path)) throw UserError(output.path + ": a manifest must be a regular file");
  return output;
}

}  // namespace

bool is_stream(const std::string& path) {
  std::error_code ignored;
  return is_standard_stream(path) ||
         (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored));
}

void check_replaceable(const Output& output) {
  const std::optional<std::string> file = file_behind(output.path);
  if (!file || !has_content(*file) || holds_output(output.path, output.kind)) return;
  throw UserError(fmt::format(
      "{}: {} would replace this file, which {}; name another file, or remove this one first",
      output.path, noun_for(output.kind),
      output.kind == OutputKind::Formula ? "posse gen has not written"
      : looks_like_formula(output.path)  ? "looks like a formula"
                                         : "holds something else"));
}

void check_outputs(const std::vector<Output>& outputs, const std::vector<std::string>& inputs) {
  std::set<fs::path> used;
  for (const Output& output : outputs) {
    if (output.path.empty()) continue;
    const std::string path = file_of(output).path;
    if (is_among_inputs(path, inputs)) {
      throw UserError(fmt::format("{}: {} would replace the input; name another file", path,
                                  noun_for(output.kind)));
    }
    check_writable(path);
    if (!is_stream(path) && !used.insert(place_of(path)).second)
      throw UserError(path + ": two outputs have this path");
  }
  for (const Output& output : outputs) {
    if (output.kind == OutputKind::Checkpoint && !output.path.empty())
      check_checkpoint_names(output.path, used, inputs);
  }
  for (const Output& output : outputs) {
    // A checkpoint is judged more closely, as it is read.
    if (output.kind != OutputKind::Checkpoint) check_replaceable(file_of(output));
  }
}

void check_scratch_folder(const Request& request) {
  if (request.proof_path.empty()) return;
  const ProofLog trial(request.settings.scratch_dir);
  if (!trial.fault().empty()) throw UserError(trial.fault());
}

std::string unused_name(const std::string& path) {
  std::string name = path;
  std::error_code ignored;
  for (int number = 2; fs::exists(fs::symlink_status(name, ignored)); ++number)
    name = fmt::format("{}.{}", path, number);
  return name;
}

std::optional<std::string> retire(const Output& output, Status status) {
  if (output.kind == OutputKind::Parts) return retire_parts(output.path, status);
  const std::optional<std::string> file = file_behind(output.path);
  if (!file || !has_content(*file) || !holds_output(*file, output.kind)) return std::nullopt;
  std::error_code error;
  std::optional<std::string> warning;
  if (status == Status::Unknown) {
    const std::string aside = unused_name(*file + ".old");
    fs::rename(*file, aside, error);
    warning = fmt::format("{}: {} there is of an earlier run, and is now called {}", output.path,
                          noun_for(output.kind), aside);
  } else {
    fs::remove(*file, error);
  }
  if (error) throw WriteError(output.path, error.value());
  return warning;
}

}  // namespace posse
