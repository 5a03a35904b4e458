#include "cli/posse_run/relay.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>

#include "base/text.hpp"
#include "cli/output.hpp"

namespace posse {
namespace {

/// Hands `take` all that comes, in pieces. Signals are blocked in this thread, so none interrupts.
template <class Take>
void read_to_end(int pipe, const Take& take) {
  std::array<char, 1 << 16> buffer{};
  for (ssize_t count = 0; (count = read(pipe, buffer.data(), buffer.size())) > 0;)
    take(std::string_view(buffer.data(), static_cast<size_t>(count)));
}

bool is_note_on_signal(std::string_view line) {
  const size_t name = std::min(line.find_first_not_of("abcdefghijklmnopqrstuvwxyz"), line.size());
  return line.substr(name).starts_with(": Forwarding signal ") && line.ends_with(" to job\n");
}

}  // namespace

void relay_output(int pipe, bool stop_if_unread) {
  try {
    read_to_end(pipe, print);
  } catch (const WriteError& error) {
    if (stop_if_unread) kill(getpid(), SIGUSR1);
    read_to_end(pipe, [](std::string_view /*piece*/) {});
    if (!reader_has_left(error)) throw;
  }
}

std::optional<int> relay_errors(int pipe, const std::string& mark) {
  std::optional<int> code;
  std::string line;
  read_to_end(pipe, [&](std::string_view piece) {
    for (const char byte : piece) {
      line += byte;
      if (byte != '\n') continue;
      // The mark may follow a line that was left unfinished.
      if (const size_t at = line.rfind(mark); at != line.npos) {
        if (const auto number = parse_number<int>(trim(line.substr(at + mark.size())))) {
          code = number;
          line.resize(at);
        }
      }
      if (!is_note_on_signal(line)) write_all(STDERR_FILENO, line);
      line.clear();
    }
  });
  write_all(STDERR_FILENO, line);
  return code;
}

}  // namespace posse
