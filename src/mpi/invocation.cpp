#include "mpi/invocation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "base/host.hpp"
#include "base/text.hpp"

namespace posse {
namespace {

namespace fs = std::filesystem;

/// All ranks run the same build. Only the empty text gives 0.
uint64_t hash_of_text(const std::string& text) {
  return text.empty() ? 0 : std::hash<std::string>()(text) | 1U;
}

fs::path target_of(const fs::path& link) {
  std::error_code unreadable;
  return fs::read_symlink(link, unreadable);
}

fs::file_type type_of(const fs::path& path) {
  std::error_code unreadable;
  return fs::status(path, unreadable).type();
}

bool is_stream_type(fs::file_type type) {
  return type == fs::file_type::fifo || type == fs::file_type::socket;
}

/// A name for what `descriptor` is open on; empty for a device, or the launcher's own stream.
/// Nobody can tell what will come through a pipe, so no two tasks give theirs the same name.
std::string name_of_open(std::string_view descriptor, const LaunchedTask& task,
                         bool may_be_launchers) {
  const fs::path own = fs::path("/proc/self/fd") / descriptor;
  if (type_of(own) == fs::file_type::regular) return target_of(own);
  if (!is_stream_type(type_of(own))) return "";
  if (may_be_launchers && target_of(own) == target_of(task.process / "fd" / descriptor)) return "";
  return fmt::format("a pipe of task {}", task.rank);
}

/// The same for an argument such as /dev/fd/63, if that is open for reading.
std::string name_of_named_input(std::string_view argument, const LaunchedTask& task) {
  const fs::path path = split(argument, '=').back();
  if (path.parent_path() != "/dev/fd" && path.parent_path() != "/proc/self/fd") return "";
  std::error_code unreadable;
  const fs::perms mode = fs::symlink_status(path, unreadable).permissions();
  if (path.filename() == "0" || (mode & fs::perms::owner_write) != fs::perms::none) return "";
  return name_of_open(path.filename().string(), task, false);
}

bool may_read_standard_input(std::span<const std::string> arguments) {
  const auto is_file = [](const std::string& word) {
    return type_of(word) == fs::file_type::regular;
  };
  const auto is_input = [](const std::string& word) { return word == "-" || word == "/dev/stdin"; };
  return std::ranges::none_of(arguments, is_file) || std::ranges::any_of(arguments, is_input);
}

}  // namespace

Invocation Invocation::of(const std::vector<std::string>& words, const LaunchedTask& task) {
  if (words.empty()) return {};
  const std::span<const std::string> arguments = std::span(words).subspan(1);
  std::string request;
  for (const std::string& argument : arguments)
    request.append(argument).append(1, '\0').append(name_of_named_input(argument, task));
  // A shell may redirect its own input for the time of a command, as dash does for a here-document.
  // So the task's pipe can be a script's. mpirun gives one to rank 0 alone, and srun to all.
  const bool may_be_launchers =
      task.rank == 0 || task.passes_on(words) || !may_read_standard_input(arguments);
  request += name_of_open("0", task, may_be_launchers);

  const fs::path folder = target_of("/proc/self/cwd");
  std::error_code unreadable;
  return {.program = hash_of_text(fs::path(words.front()).filename()),
          .request = hash_of_text(request.empty() && task.rank == 0 ? "standard input" : request),
          .folder = hash_of_text(folder),
          .in_fallback_folder =
              folder == "/tmp" || fs::equivalent(folder, environment_variable("HOME"), unreadable),
          .output = hash_of_text(name_of_open("1", task, true))};
}

bool Invocation::agrees_with(const Invocation& other, bool on_one_host) const {
  const bool folders_agree =
      folder == other.folder || (!on_one_host && (in_fallback_folder || other.in_fallback_folder));
  return program == other.program && folders_agree &&
         (request == other.request || request == 0 || other.request == 0);
}

}  // namespace posse
