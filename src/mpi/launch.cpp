#include "mpi/launch.hpp"

#include <fmt/format.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#include <boost/mpi/collectives/all_reduce.hpp>
#include <boost/mpi/collectives/broadcast.hpp>
#include <boost/mpi/environment.hpp>
#include <cstdio>
#include <cstdlib>
#include <future>

#include "base/text.hpp"
#include "mpi/mpi_world.hpp"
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

/// Ends the program unless it is destroyed in time.
class StartUpWatch {
 public:
  explicit StartUpWatch(const std::function<void()>& start_anew)
      : watcher_(std::async(std::launch::async, watch, started_.get_future(), seconds_to_join() * 6,
                            start_anew)) {}
  ~StartUpWatch() { started_.set_value(); }

 private:
  static void watch(const std::future<void>& started, double seconds,
                    const std::function<void()>& start_anew) {
    if (started.wait_for(std::chrono::duration<double>(seconds)) == std::future_status::ready)
      return;
    const std::string message = fmt::format(
        "posse: {}: MPI has waited {:g} s for tasks that have not joined; POSSE_ALONE=1 saves the "
        "wait, and POSSE_TOGETHER=1 waits for good\n",
        start_anew ? "warning: this task runs alone" : "error", seconds);
    std::fputs(message.c_str(), stderr);
    if (start_anew) start_anew();
    std::_Exit(1);
  }

  std::promise<void> started_;
  std::future<void> watcher_;
};

/// posse-run sets it, and looks for it on standard error.
std::string exit_mark() {
  return started_by_launcher() ? environment_variable("POSSE_RUN_MARK") : "";
}

}  // namespace

bool launcher_judges_exit_code() { return started_by_launcher() && exit_mark().empty(); }

void check_launch(uint32_t ranks) {
  // mpirun starts its own daemons as a step, and its ranks inherit that step's variables.
  if (ranks > 1 || started_by_mpirun() || told_to_run_alone() || is_command_in_slurm_shell())
    return;
  const std::string tasks = environment_variable("SLURM_STEP_NUM_TASKS");
  if (parse_number<int>(tasks).value_or(1) <= 1) return;
  std::error_code unreadable;
  const bool shares_errors = environment_variable("SLURM_TASK_PID") == std::to_string(getpid()) &&
                             !std::filesystem::is_regular_file("/proc/self/fd/2", unreadable);
  if (shares_errors && environment_variable("SLURM_LOCALID") != "0") throw UserError("");
  throw UserError("Slurm started " + tasks +
                  " tasks, but MPI sees a world of one, so each would search alone; use "
                  "posse-run, mpirun, or srun with an --mpi that this MPI supports (see 'srun "
                  "--mpi=list'), or --alone if that is what you want");
}

struct Launch::Environment {
  boost::mpi::environment mpi{boost::mpi::threading::funneled};
};

Launch::Launch(const std::vector<std::string>& words, bool searches,
               const std::function<void()>& start_anew) {
  const Participation participation = Participation::decide(words, searches);
  kind_ = participation.kind;
  if (kind_ == Participation::Kind::Joined) start_mpi();
  if (kind_ == Participation::Kind::Tentative) {
    const StartUpWatch watch(start_anew);
    start_mpi_and_compare(participation.invocation);
  }
  world_ = environment_ ? world_of(MPI_COMM_WORLD, nullptr) : lone_world(nullptr);
}

void Launch::start_mpi() {
  skip_network_probes_on_one_host();
  environment_ = std::make_unique<Environment>();
  send_to_launcher_at_once();
}

void Launch::start_mpi_and_compare(const Invocation& own) {
  start_mpi();
  const boost::mpi::communicator all;
  Invocation first = own;
  boost::mpi::broadcast(all, reinterpret_cast<char*>(&first), sizeof first, 0);
  const int agrees = own.agrees_with(first, false) ? 1 : 0;
  if (boost::mpi::all_reduce(all, agrees, boost::mpi::minimum<int>()) == 0) {
    kind_ = Participation::Kind::Alone;
    environment_.reset();
  } else if (own.output != 0 && own.output != first.output) {
    const std::string warning = fmt::format(
        "posse: warning: all tasks have made the same call, so task {} helps task 0, which prints "
        "the answer (see POSSE_ALONE and POSSE_TOGETHER)\n",
        all.rank());
    std::fputs(warning.c_str(), stderr);
  }
}

Launch::~Launch() = default;

int Launch::hand_over(int code) const {
  const std::string mark = exit_mark();
  if (mark.empty() || is_spare() || world_->transport().rank() != 0) return code;
  std::fputs((mark + std::to_string(code) + "\n").c_str(), stderr);
  return 0;
}

void Launch::abort(int code) const {
  if (world_->transport().size() > 1) boost::mpi::environment::abort(code);
}

}  // namespace posse
