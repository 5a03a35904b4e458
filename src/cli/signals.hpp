#pragma once

#include <optional>
#include <string>

namespace posse {

/// From now on SIGINT, SIGTERM and SIGUSR1 ask the run to end instead of killing it.
void catch_stop_signals();

/// The reason to stop, if one of those signals has come.
std::optional<std::string> caught_signal();
/// Whether the last one was SIGINT or SIGTERM, and not the mere warning SIGUSR1.
bool caught_order_to_end();

}  // namespace posse
