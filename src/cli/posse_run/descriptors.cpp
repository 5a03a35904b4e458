#include "cli/posse_run/descriptors.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <cstring>
#include <filesystem>

#include "base/host.hpp"
#include "base/text.hpp"
#include "cli/command_line/glance.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

/// -1 unless `path` names one.
int descriptor_named(std::string_view path) {
  for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
    if (path.starts_with(folder)) return parse_number<int>(path.substr(folder.size())).value_or(-1);
  }
  return path == "/dev/stdin" ? STDIN_FILENO : -1;
}

bool is_local_stream(const std::string& path) {
  std::error_code missing;
  const int descriptor = descriptor_named(path);
  return descriptor < 0 ? std::filesystem::is_fifo(path, missing) : descriptor != STDIN_FILENO;
}

/// An option may have the same word for its value.
std::string& word_of_formula(std::vector<std::string>& words) {
  std::vector<std::string> first{words.front()};
  while (!NamedFiles(first).formula) first.push_back(words.at(first.size()));
  return words[first.size() - 1];
}

void read_input_from(const std::string& path) {
  const int input = open(path.c_str(), O_RDONLY);
  if (input < 0) throw UserError(fmt::format("{}: cannot open: {}", path, std::strerror(errno)));
  dup2(input, STDIN_FILENO);
  close(input);
}

}  // namespace

void pass_descriptors(std::vector<std::string>& words, const std::optional<std::string>& formula) {
  const bool first_rank_is_here =
      environment_variable("SLURM_JOB_ID").empty() || environment_variable("SLURM_NODEID") == "0";
  const bool forwards_formula = !first_rank_is_here && formula && is_local_stream(*formula);
  if (forwards_formula) word_of_formula(words) = "-";
  bool needs_input = formula.value_or("-") == "-";
  for (std::string& word : words) {
    const size_t path = word.starts_with("--") ? word.find('=') + 1 : 0;
    const int descriptor = descriptor_named(word.substr(path));
    needs_input = needs_input || descriptor == STDIN_FILENO;
    if (descriptor <= STDERR_FILENO) continue;
    if (!first_rank_is_here)
      throw UserError(word + ": rank 0 runs on another host, and cannot open it; name a file");
    if (fcntl(descriptor, F_GETFD) < 0) throw UserError(word + ": no such descriptor is open");
    word = fmt::format("{}/proc/{}/fd/{}", word.substr(0, path), getpid(), descriptor);
  }
  if (forwards_formula || !needs_input) read_input_from(forwards_formula ? *formula : "/dev/null");
}

}  // namespace posse
