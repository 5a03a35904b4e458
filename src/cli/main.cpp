#include <malloc.h>

#include <csignal>

#include "base/clock.hpp"
#include "base/error.hpp"
#include "cli/output.hpp"
#include "cli/signals.hpp"
#include "cli/solve.hpp"

namespace posse {
namespace {

/// Only rank 0 reads the command line and files, so each message is printed once.
int run_first_rank(int argc, const char* const* argv, World& world, double began) {
  try {
    return std::visit(
        [&]<class Kind>(const Kind& command) {
          if constexpr (std::is_same_v<Kind, SolveCommand>) {
            catch_stop_signals();
            return lead(command, world, began);
          } else {
            return execute(command);
          }
        },
        parse_command_line(argc, argv));
  } catch (const UserError& error) {
    if (*error.what() != 0) print_error(error.what());
  } catch (const std::bad_alloc&) {
    print_error("out of memory");
  }
  return 1;
}

int run(int argc, const char* const* argv) {
  const double began = wall_seconds();
  if (started_by_launcher()) catch_stop_signals();
#ifdef M_MMAP_THRESHOLD
  // Left alone, glibc raises this threshold after the reader frees its buffers, and the heap
  // swells.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
#endif
  std::signal(SIGXFSZ, SIG_IGN);  // a file size limit then fails the write, which is reported
  const std::unique_ptr<World> world = join_world();
  if (world->transport().rank() != 0) {
    follow(*world);
    return 0;
  }
  const int code = run_first_rank(argc, argv, *world, began);
  world->dismiss();
  return code;
}

}  // namespace
}  // namespace posse

int main(int argc, char** argv) {
  try {
    return posse::run(argc, argv);
  } catch (const std::exception& error) {
    posse::print_error(std::string("internal error: ") + error.what());
    return 1;
  }
}
