#include "cli/signals.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <ctime>

#include "base/clock.hpp"

namespace posse {
namespace {

struct StopSignal {
  int number;
  const char* reason;
  bool is_order;
};

constexpr std::array kStopSignals{
    StopSignal{SIGINT, "interrupted by SIGINT", true},
    StopSignal{SIGTERM, "interrupted by SIGTERM", true},
    StopSignal{SIGHUP, "interrupted by SIGHUP", true},
    StopSignal{SIGUSR1, "interrupted by SIGUSR1", false},
    StopSignal{SIGXCPU, "CPU time limit reached (SIGXCPU, ulimit -t)", false}};

constexpr const char* kCpuTimeIsUp = "CPU time limit reached (ulimit -t)";

/// The last one, except that a warning does not replace an order.
std::atomic<const StopSignal*> caught = nullptr;

bool is_order(const StopSignal* signal) { return signal != nullptr && signal->is_order; }

std::atomic<double> first_order_at = 0;
std::atomic<bool> ordered_again = false;

/// `timeout` sends its one order twice within an instant, and a lost terminal may bring two
/// SIGHUPs.
void count_order(int number) {
  constexpr double kInstant = 0.2;
  if (number != SIGINT && number != SIGTERM) return;
  const double now = wall_seconds();
  if (first_order_at == 0) first_order_at = now;
  if (now > first_order_at + kInstant) ordered_again = true;
}

extern "C" void note_signal(int number) {
  count_order(number);
  for (const StopSignal& signal : kStopSignals) {
    if (signal.number == number && (signal.is_order || !is_order(caught))) caught = &signal;
  }
}

/// The CPU seconds that count against `ulimit -t`. Linux charges those by the tick, which on a busy
/// host drifts from the exact time.
double charged_cpu_seconds() {
  constexpr clockid_t kTicksOfThisProcess = -8;
  timespec now{};
  if (clock_gettime(kTicksOfThisProcess, &now) != 0) clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// At the hard limit the kernel sends SIGKILL. SIGXCPU comes only from a lower soft limit, and
/// `ulimit -t` sets both alike.
bool cpu_time_is_short() {
  static const rlim_t most = [] {
    rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
    getrlimit(RLIMIT_CPU, &limit);
    return limit.rlim_max;
  }();
  if (most == RLIM_INFINITY) return false;
  // Ending takes longer on a larger formula, and those come with longer limits.
  const auto seconds = static_cast<double>(most);
  return charged_cpu_seconds() >= seconds - std::min(0.4 + 0.02 * seconds, 5.0);
}

bool under_nohup = false;

void note_nohup(int /*count*/, char** /*arguments*/, char** /*environment*/) {
  struct sigaction inherited {};
  sigaction(SIGHUP, nullptr, &inherited);
  under_nohup = inherited.sa_handler == SIG_IGN;
}

/// This runs before any library starts. UCX, which Open MPI may load, takes SIGHUP for itself.
[[gnu::section(".preinit_array"), gnu::used]] const auto kBeforeLibraries = &note_nohup;

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  for (const StopSignal& signal : kStopSignals) {
    if (signal.number != SIGHUP || !under_nohup) sigaction(signal.number, &action, nullptr);
  }
  std::signal(SIGPIPE, SIG_IGN);
}

std::optional<std::string> reason_to_stop() {
  if (const StopSignal* signal = caught) return signal->reason;
  if (cpu_time_is_short()) return kCpuTimeIsUp;
  return std::nullopt;
}

bool ordered_to_end() { return is_order(caught) || cpu_time_is_short(); }

std::optional<std::string> reason_to_abandon() {
  if (ordered_again) return "interrupted twice";
  return cpu_time_is_short() ? std::optional(kCpuTimeIsUp) : std::nullopt;
}

}  // namespace posse
