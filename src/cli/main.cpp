#include <malloc.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

#include "base/clock.hpp"
#include "base/memory_grant.hpp"
#include "cli/command_line/glance.hpp"
#include "cli/console.hpp"
#include "cli/output.hpp"
#include "cli/posse_run/posse_run.hpp"
#include "cli/signals.hpp"
#include "mpi/launch.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

void prepare_process() {
  reserve_standard_streams();
#ifdef __GLIBC__
  // Left alone, glibc raises this threshold when a large block is freed, and the heap then holds on
  // to what a stopped engine had. And an arena for each thread would use up `ulimit -v`.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  mallopt(M_ARENA_MAX, 1);
#endif
  std::signal(SIGXFSZ, SIG_IGN);  // a file size limit then fails the write, which is reported
}

/// It also holds for a solver library that an engine loads.
void run_alone() { setenv("POSSE_ALONE", "1", 1); }

/// Only rank 0 parses the command line and reads files, so each message is printed once.
int run_first_rank(const std::vector<std::string>& words, World& world, Console& console) {
  NamedPipes pipes;
  try {
    return std::visit(
        [&]<class Kind>(const Kind& command) {
          if constexpr (std::is_same_v<Kind, SolveCommand>) {
            catch_stop_signals();
            return console.lead(command, pipes);
          } else if constexpr (std::is_same_v<Kind, GenCommand> ||
                               std::is_same_v<Kind, MergeCommand>) {
            return execute(command, pipes);
          } else if constexpr (std::is_same_v<Kind, CheckCommand>) {
            return execute(command, world);
          } else if constexpr (std::is_same_v<Kind, PrintCommand>) {
            print(command.text);
            return 0;
          } else {
            return execute(command);
          }
        },
        parse_command_line(words, pipes));
  } catch (const UserError& error) {
    if (*error.what() != 0) print_error(error.what());
  }
  return 1;
}

int run_rank(const std::vector<std::string>& words, World& world, Console& console) {
  if (world.transport().rank() != 0) {
    console.follow();
    return 0;
  }
  const int code = run_first_rank(words, world, console);
  world.dismiss();
  return code;
}

/// Nothing has been read or written yet. A signal that has come would be forgotten.
void start_anew_alone(char* const* argv) {
  if (const auto reason = reason_to_stop()) return print_error(*reason);
  run_alone();
  execv("/proc/self/exe", argv);
  print_error("cannot start again; use --alone");
}

int run(int argc, char* const* argv, std::optional<Console>& console) {
  double began = wall_seconds();
  prepare_process();
  std::optional<Launch> launch;
  try {
    std::vector<std::string> words(argv, argv + argc);
    if (const std::optional<int> code = posse_run(words)) return *code;
    if (started_by_launcher()) catch_stop_signals();
    const Glance glance(std::move(words));
    if (glance.alone) run_alone();
    World& world =
        launch.emplace(glance.words, glance.searches, [argv] { start_anew_alone(argv); }).world();
    if (launch->is_spare()) return 0;
    if (launch->is_alone()) {
      run_alone();
      began = wall_seconds();  // a wait for other tasks must not use up the time limit
    }
    const int code = run_rank(glance.words, world, console.emplace(world, began));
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
