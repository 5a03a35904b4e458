// What asks a run to end from outside: signals, and the limit on CPU time.
#pragma once

#include <optional>
#include <string>

namespace posse {

/// From now on SIGINT, SIGTERM, SIGHUP, SIGUSR1 and SIGXCPU ask the run to end instead of killing
/// it, and a write to a pipe without a reader fails instead of raising SIGPIPE.
void catch_stop_signals();

/// The reason to end the search: one of those signals, or CPU time that is nearly used up.
std::optional<std::string> reason_to_stop();
/// Whether the process should also stop waiting for the readers of its pipes. SIGUSR1 and SIGXCPU
/// are mere warnings, and do not ask for that.
bool ordered_to_end();
/// The reason to give up even a proof: a second SIGINT or SIGTERM, or the end of the CPU time.
std::optional<std::string> reason_to_abandon();

}  // namespace posse
