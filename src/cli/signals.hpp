#pragma once

#include <optional>
#include <string>

namespace posse {

/// From now on SIGINT, SIGTERM and SIGUSR1 ask the run to end instead of killing it.
void catch_stop_signals();

/// The reason to stop, if one of those signals has come.
std::optional<std::string> caught_signal();

}  // namespace posse
