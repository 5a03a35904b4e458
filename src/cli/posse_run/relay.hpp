// A launcher crashes or hangs if its output is not read. So it writes into pipes, which these read
// to their end, whatever becomes of our own streams. Each blocks, and takes a thread.
#pragma once

#include <optional>
#include <string>

namespace posse {

/// Copies `pipe` to standard output. If that fails and `stop_if_unread` is set, sends this process
/// SIGUSR1. In the end it throws the WriteError, unless the reader has merely left.
void relay_output(int pipe, bool stop_if_unread);

/// Copies `pipe` to standard error, but for the launcher's notes on signals, and for `mark` and the
/// exit code behind it. Returns that code, if it has come.
std::optional<int> relay_errors(int pipe, const std::string& mark);

}  // namespace posse
