#include "cli/posse_run/relay.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>

#include "base/text.hpp"
#include "cli/output.hpp"

namespace posse {
namespace {

/// Reads a pipe in pieces. Signals are blocked in its thread, so none interrupts that.
struct PipePieces {
  /// Empty at the end.
  std::string_view next() {
    const ssize_t count = read(pipe, buffer.data(), buffer.size());
    return {buffer.data(), count > 0 ? static_cast<size_t>(count) : 0};
  }

  int pipe;
  std::array<char, 1 << 16> buffer{};
};

bool is_note_on_signal(std::string_view line) {
  const size_t name = std::min(line.find_first_not_of("abcdefghijklmnopqrstuvwxyz"), line.size());
  return line.substr(name).starts_with(": Forwarding signal ") && line.ends_with(" to job\n");
}

}  // namespace

void relay_output(int pipe, bool stop_if_unread) {
  PipePieces pieces{pipe};
  try {
    for (std::string_view piece; !(piece = pieces.next()).empty();) print(piece);
  } catch (const WriteError& error) {
    if (stop_if_unread) kill(getpid(), SIGUSR1);
    while (!pieces.next().empty()) continue;
    if (!reader_has_left(error)) throw;
  }
}

std::optional<int> relay_errors(int pipe, const std::string& mark) {
  PipePieces pieces{pipe};
  std::optional<int> code;
  std::string line;
  for (std::string_view piece; !(piece = pieces.next()).empty();) {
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
  }
  write_all(STDERR_FILENO, line);
  return code;
}

}  // namespace posse
