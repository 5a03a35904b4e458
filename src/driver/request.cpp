#include "driver/request.hpp"

#include <filesystem>
#include <set>

#include "base/atomic_file.hpp"
#include "driver/checkpoint_files.hpp"

namespace posse {

namespace fs = std::filesystem;

bool is_stream(const std::string& path) {
  std::error_code ignored;
  return is_standard_stream(path) ||
         (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored));
}

void check_outputs(const Request& request, const std::vector<std::string>& outputs,
                   const std::string& input_path) {
  std::set<fs::path> used;
  const std::string input = input_path == "-" ? "/dev/stdin" : input_path;
  for (const std::string& path : outputs) {
    std::error_code ignored;
    const bool stream = is_stream(path);
    if (path != "-" && fs::is_regular_file(input, ignored) && fs::equivalent(path, input, ignored))
      throw UserError(path + ": this output would replace the input");
    check_writable(path);
    if (stream && path == request.checkpoint_path)
      throw UserError(path + ": a checkpoint must be a regular file");
    if (!stream && !used.insert(fs::weakly_canonical(fs::absolute(path), ignored)).second)
      throw UserError(path + ": two outputs have this path");
  }
  if (const std::string& path = request.checkpoint_path; !path.empty()) {
    for (const std::string& part : {steps_path(path), proved_path(path)}) {
      std::error_code ignored;
      if (used.contains(fs::weakly_canonical(fs::absolute(part), ignored)) ||
          fs::equivalent(part, input, ignored) || is_stream(part))
        throw UserError(part + ": the checkpoint needs this name for a file of its own");
    }
  }
  if (request.proof_path.empty()) return;
  const ProofLog trial(request.settings.scratch_dir);
  if (!trial.fault().empty()) throw UserError(trial.fault());
}

}  // namespace posse
