#include <malloc.h>

#include <csignal>
#include <cstdlib>

#include "base/clock.hpp"
#include "base/memory_grant.hpp"
#include "cli/console.hpp"
#include "cli/output.hpp"
#include "cli/signals.hpp"
#include "mpi/launch.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

void prepare_process() {
  reserve_standard_streams();
  if (started_by_launcher()) catch_stop_signals();
#ifdef __GLIBC__
  // Left alone, glibc raises this threshold when a large block is freed, and the heap then holds on
  // to what a stopped engine had. And an arena for each thread would use up `ulimit -v`.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  mallopt(M_ARENA_MAX, 1);
#endif
  std::signal(SIGXFSZ, SIG_IGN);  // a file size limit then fails the write, which is reported
}

/// Only rank 0 reads the command line and files, so each message is printed once.
int run_first_rank(int argc, const char* const* argv, Console& console) {
  NamedPipes pipes;
  try {
    return std::visit(
        [&]<class Kind>(const Kind& command) {
          if constexpr (std::is_same_v<Kind, SolveCommand>) {
            catch_stop_signals();
            return console.lead(command, pipes);
          } else if constexpr (std::is_same_v<Kind, GenCommand>) {
            return execute(command, pipes);
          } else {
            return execute(command);
          }
        },
        parse_command_line(argc, argv, pipes));
  } catch (const UserError& error) {
    if (*error.what() != 0) print_error(error.what());
  }
  return 1;
}

int run_rank(int argc, const char* const* argv, World& world, Console& console) {
  if (world.transport().rank() != 0) {
    console.follow();
    return 0;
  }
  const int code = run_first_rank(argc, argv, console);
  world.dismiss();
  return code;
}

int run(int argc, const char* const* argv, std::optional<Console>& console) {
  const double began = wall_seconds();
  prepare_process();
  std::optional<Launch> launch;
  try {
    World& world = launch.emplace().world();
    const int code = run_rank(argc, argv, world, console.emplace(world, began));
    return launch->hand_over(code);
  } catch (const std::bad_alloc&) {
    const std::string ulimits = memory_ulimits();
    print_error(ulimits.empty() ? "out of memory" : "out of memory: " + ulimits);
  } catch (const std::exception& error) {
    print_error(std::string("internal error: ") + error.what());
  }
  if (launch) launch->abort(1);
  return 1;
}

}  // namespace
}  // namespace posse

int main(int argc, char** argv) {
  // It is never destroyed. Freeing a large search takes seconds, and its last slice may still run.
  std::optional<posse::Console> console;
  const int code = posse::run(argc, argv, console);
  std::_Exit(code);
}
