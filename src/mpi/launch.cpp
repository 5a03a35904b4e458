#include "mpi/launch.hpp"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#include <boost/mpi/environment.hpp>
#include <cstdio>
#include <cstdlib>

#include "base/text.hpp"
#include "mpi/mpi_world.hpp"
#include "mpi/slurm_task.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

/// Open MPI spends a fifth of a second probing for networks, which one host does not need.
void skip_network_probes_on_one_host() {
  const std::string size = environment_variable("OMPI_COMM_WORLD_SIZE");
  if (size.empty() || size != environment_variable("OMPI_COMM_WORLD_LOCAL_SIZE")) return;
  for (const char* choice : {"OMPI_MCA_pml", "OMPI_MCA_btl", "OMPI_MCA_mtl"}) {
    if (!environment_variable(choice).empty()) return;
  }
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self,vader", 0);
}

/// A rank talks to its launcher over TCP, where the two small writes of MPI_Finalize would wait
/// 40 ms for an acknowledgement. The socket is among the first few that the process opens.
void send_to_launcher_at_once() {
  constexpr int kFirstFew = 64;
  const int on = 1;
  for (int descriptor = STDERR_FILENO + 1; descriptor < kFirstFew; ++descriptor) {
    sockaddr_in peer{};
    socklen_t size = sizeof peer;
    if (getpeername(descriptor, reinterpret_cast<sockaddr*>(&peer), &size) == 0 &&
        peer.sin_family == AF_INET && peer.sin_addr.s_addr == htonl(INADDR_LOOPBACK))
      setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  }
}

bool started_by_mpirun() { return !environment_variable("OMPI_COMM_WORLD_SIZE").empty(); }

/// posse-run sets it, and looks for it on standard error.
std::string exit_mark() {
  return started_by_launcher() ? environment_variable("POSSE_RUN_MARK") : "";
}

}  // namespace

bool started_by_launcher() {
  if (started_by_mpirun()) return true;
  return (!environment_variable("PMIX_RANK").empty() ||
          !environment_variable("PMI_RANK").empty()) &&
         !is_command_in_slurm_shell();
}

bool launcher_judges_exit_code() { return started_by_launcher() && exit_mark().empty(); }

void check_launch(uint32_t ranks) {
  // mpirun starts its own daemons as a step, and its ranks inherit that step's variables.
  if (ranks > 1 || started_by_mpirun() || is_command_in_slurm_shell()) return;
  const std::string tasks = environment_variable("SLURM_STEP_NUM_TASKS");
  if (parse_number<int>(tasks).value_or(1) <= 1) return;
  if (environment_variable("SLURM_PROCID") != "0") throw UserError("");
  throw UserError(
      "Slurm started " + tasks +
      " tasks, but MPI sees a world of one, so each would search alone; use "
      "posse-run, mpirun, or srun with an --mpi that this MPI supports (see 'srun --mpi=list')");
}

struct Launch::Environment {
  boost::mpi::environment mpi{boost::mpi::threading::funneled};
};

Launch::Launch() {
  if (!started_by_launcher()) {
    world_ = lone_world();
    return;
  }
  skip_network_probes_on_one_host();
  environment_ = std::make_unique<Environment>();
  send_to_launcher_at_once();
  world_ = world_of(MPI_COMM_WORLD);
}

Launch::~Launch() = default;

int Launch::hand_over(int code) const {
  const std::string mark = exit_mark();
  if (mark.empty() || world_->transport().rank() != 0) return code;
  std::fputs((mark + std::to_string(code) + "\n").c_str(), stderr);
  return 0;
}

void Launch::abort(int code) const {
  if (world_->transport().size() > 1) boost::mpi::environment::abort(code);
}

}  // namespace posse
