#include "cli/named_pipes.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cassert>
#include <cerrno>
#include <filesystem>
#include <optional>
#include <thread>

#include "base/clock.hpp"
#include "cli/signals.hpp"

namespace posse {

NamedPipes::~NamedPipes() {
  constexpr double kLateReaderSeconds = 5;
  for (Pipe& pipe : pipes_) pipe.wanted = false;
  const double deadline = wall_seconds() + kLateReaderSeconds;
  attend_until([&] { return pipes_.empty(); },
               [&] { return ordered_to_end() || wall_seconds() >= deadline; }, 0);
}

void NamedPipes::add(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::is_fifo(path, ignored) || is_standard_stream(path)) return;
  pipes_.push_back({path});
  attend();
}

void NamedPipes::attend() {
  for (Pipe& pipe : pipes_) {
    if (pipe.descriptor >= 0 || pipe.error != 0) continue;
    pipe.descriptor = open(pipe.path.c_str(), O_WRONLY | O_NONBLOCK | O_CLOEXEC);
    if (pipe.descriptor < 0 && errno != ENXIO) pipe.error = errno;
  }
  for (const Pipe& pipe : pipes_) {
    if (!pipe.wanted && pipe.descriptor >= 0) close(pipe.descriptor);
  }
  std::erase_if(pipes_, [](const Pipe& pipe) {
    return !pipe.wanted && (pipe.descriptor >= 0 || pipe.error != 0);
  });
}

int NamedPipes::take(const std::string& path, const Impatience& impatient) {
  assert(has(path));
  const auto settled = [&] { return find(path)->descriptor >= 0 || find(path)->error != 0; };
  const bool in_time = attend_until(settled, impatient, 1);
  const Pipe pipe = *find(path);
  pipes_.erase(find(path));
  if (!in_time) throw UserError(path + ": cannot write: the pipe has no reader");
  if (pipe.error != 0) throw WriteError(path, pipe.error);
  return pipe.descriptor;
}

void NamedPipes::leave_empty(const std::string& path) {
  if (has(path)) find(path)->wanted = false;
  attend();
}

std::vector<NamedPipes::Pipe>::iterator NamedPipes::find(const std::string& path) {
  return std::ranges::find_if(pipes_,
                              [&](const Pipe& pipe) { return pipe.wanted && pipe.path == path; });
}

bool NamedPipes::attend_until(const std::function<bool()>& done, const Impatience& impatient,
                              double grace) {
  std::optional<double> deadline;
  for (attend(); !done(); attend()) {
    if (!deadline && impatient()) deadline = wall_seconds() + grace;
    if (deadline && wall_seconds() >= *deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return true;
}

}  // namespace posse
