#include "cli/signals.hpp"

#include <atomic>
#include <csignal>

namespace posse {
namespace {

std::atomic<int> caught = 0;

extern "C" void note_signal(int number) { caught = number; }

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGINT, SIGTERM, SIGUSR1}) sigaction(number, &action, nullptr);
}

bool caught_order_to_end() { return caught == SIGINT || caught == SIGTERM; }

std::optional<std::string> caught_signal() {
  switch (caught) {
    case SIGINT:
      return "interrupted by SIGINT";
    case SIGTERM:
      return "interrupted by SIGTERM";
    case SIGUSR1:
      return "interrupted by SIGUSR1";
    default:
      return std::nullopt;
  }
}

}  // namespace posse
