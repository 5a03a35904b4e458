#include "cli/reader_pace.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include <algorithm>

#include "base/backoff.hpp"
#include "base/clock.hpp"
#include "base/host.hpp"
#include "cli/output.hpp"
#include "mpi/launched_task.hpp"

namespace posse {
namespace {

namespace fs = std::filesystem;

bool is_busy(const fs::path& thread) { return status_of(thread, "State:").starts_with('R'); }

std::vector<fs::path> threads_of(const fs::path& process) {
  std::vector<fs::path> threads;
  std::error_code ended;
  for (fs::directory_iterator entry(process / "task", ended), end; entry != end;
       entry.increment(ended))
    threads.push_back(entry->path());
  return threads;
}

bool is_part_of_rank(const fs::path& process) {
  return std::ranges::any_of(variables_of(process), [](const std::string& variable) {
    return variable.starts_with("OMPI_COMM_WORLD_RANK=");
  });
}

/// The processes of this host through whose standard output ours leaves.
std::vector<fs::path> relaying_processes() {
  if (environment_variable("OMPI_COMM_WORLD_RANK").empty()) return {};
  fs::path launcher = parent_of("/proc/self");
  while (is_part_of_rank(launcher)) launcher = parent_of(launcher);
  const fs::path above = parent_of(launcher);
  const std::string its_mark = "posse-run-" + above.filename().string() + "-";
  if (environment_variable("POSSE_RUN_MARK").starts_with(its_mark)) return {launcher, above};
  return {launcher};
}

bool has_live_reader(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 &&
         (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode) || isatty(descriptor) != 0);
}

}  // namespace

ReaderPace::ReaderPace(Impatience impatient) : impatient_(std::move(impatient)) {
  if (!has_live_reader(STDOUT_FILENO)) return;
  watch(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0));
  const std::vector<fs::path> relays = relaying_processes();
  for (const fs::path& process : relays) watch(reopen_stream(process, STDOUT_FILENO));
  if (outlets_.size() > 1) launcher_threads_ = threads_of(relays.front());
}

ReaderPace::~ReaderPace() {
  for (const Outlet& outlet : outlets_) close(outlet.descriptor);
}

void ReaderPace::watch(int descriptor) {
  // The most that Linux grants to a user by default.
  constexpr int kWidePipeBytes = 4 * kSafeBytes;
  if (descriptor < 0) return;
  if (fcntl(descriptor, F_GETPIPE_SZ) < kWidePipeBytes)
    fcntl(descriptor, F_SETPIPE_SZ, kWidePipeBytes);
  outlets_.push_back({descriptor, std::max(0, fcntl(descriptor, F_GETPIPE_SZ))});
}

bool ReaderPace::Outlet::is_full() const {
  pollfd request{descriptor, POLLOUT, 0};
  if (poll(&request, 1, 0) == 0) return true;
  // Any other event means that the reader has left.
  int unread = 0;
  return request.revents == POLLOUT && capacity > 0 && ioctl(descriptor, FIONREAD, &unread) == 0 &&
         unread > capacity / 4;
}

bool ReaderPace::is_unread() const {
  return std::ranges::any_of(outlets_, [](const Outlet& outlet) {
    pollfd request{outlet.descriptor, 0, 0};
    return outlet.capacity > 0 && poll(&request, 1, 0) > 0;
  });
}

/// The mpirun of Open MPI 5 writes nothing for as long as it finds more to read, so its output
/// says how far behind the reader is only once it has come to rest.
void ReaderPace::let_launcher_catch_up() const {
  constexpr double kLongestSeconds = 0.1;
  Backoff backoff;
  const double end = wall_seconds() + kLongestSeconds;
  while (std::ranges::any_of(launcher_threads_, is_busy) && wall_seconds() < end) backoff.sleep();
}

bool ReaderPace::wait(double grace) {
  let_launcher_catch_up();
  Backoff backoff;
  while (std::ranges::any_of(outlets_, &Outlet::is_full)) {
    const bool overdue = impatient_();
    if (overdue && overdue_seconds_ >= grace) return false;
    const double before = wall_seconds();
    backoff.sleep();
    if (overdue) overdue_seconds_ += wall_seconds() - before;
  }
  return true;
}

}  // namespace posse
