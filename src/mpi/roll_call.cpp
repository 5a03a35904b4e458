#include "mpi/roll_call.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <set>
#include <span>

#include "base/backoff.hpp"
#include "base/clock.hpp"

namespace posse {
namespace {

struct RollEntry {
  enum Kind : uint32_t { kSearch, kCommand, kGivenUp, kLeft };

  Kind kind = kGivenUp;
  uint32_t rank = 0;
  Invocation invocation = {};
};

class RollFile {
 public:
  explicit RollFile(const std::string& path)
      : descriptor_(open(path.c_str(), O_RDWR | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC,
                         S_IRUSR | S_IWUSR)) {}
  RollFile(const RollFile&) = delete;
  RollFile& operator=(const RollFile&) = delete;
  ~RollFile() {
    if (descriptor_ >= 0) close(descriptor_);
  }

  bool is_usable() const {
    struct stat file {};
    return fstat(descriptor_, &file) == 0 && S_ISREG(file.st_mode) && file.st_uid == geteuid();
  }

  /// The number of entries up to and with this one; 0 if it cannot be written.
  size_t append(const RollEntry& entry) const {
    if (::write(descriptor_, &entry, sizeof entry) != sizeof entry) return 0;
    return static_cast<size_t>(lseek(descriptor_, 0, SEEK_CUR)) / sizeof entry;
  }

  std::vector<RollEntry> entries() const {
    const off_t size = std::max<off_t>(lseek(descriptor_, 0, SEEK_END), 0);
    std::vector<RollEntry> all(static_cast<size_t>(size) / sizeof(RollEntry));
    const ssize_t count = pread(descriptor_, all.data(), all.size() * sizeof(RollEntry), 0);
    all.resize(static_cast<size_t>(std::max<ssize_t>(count, 0)) / sizeof(RollEntry));
    return all;
  }

 private:
  int descriptor_;
};

/// Nothing while the `entries` leave it open.
std::optional<Roll> outcome_of(std::span<const RollEntry> entries, const LaunchedTask& task) {
  // A task with a host to itself has nobody to compare with, and will be waiting in MPI.
  const bool awaited = started_by_launcher() && task.some_host_has_one();
  std::set<uint32_t> present;
  const RollEntry* model = nullptr;
  bool differ = false;
  for (const RollEntry& entry : entries) {
    if (entry.kind >= RollEntry::kGivenUp || !present.insert(entry.rank).second) return Roll::Apart;
    differ = differ || (model != nullptr && !entry.invocation.agrees_with(model->invocation, true));
    if (differ && !awaited) return Roll::Apart;
    if (model == nullptr || model->invocation.request == 0) model = &entry;
    if (present.size() < task.local_tasks) continue;
    if (differ) return Roll::Undecided;
    return model->kind == RollEntry::kSearch ? Roll::SameSearch : Roll::SameCommand;
  }
  return std::nullopt;
}

Roll attend(const RollFile& file, const RollEntry& own, const LaunchedTask& task, double deadline) {
  if (outcome_of(file.entries(), task)) return Roll::Apart;
  const size_t place = file.append(own);
  if (place == 0) return Roll::Undecided;
  bool given_up = false;
  for (Backoff backoff;; backoff.sleep()) {
    const std::vector<RollEntry> entries = file.entries();
    if (entries.size() < place || outcome_of(std::span(entries).first(place - 1), task))
      return Roll::Apart;
    if (const auto outcome = outcome_of(entries, task))
      return given_up && outcome == Roll::Apart ? Roll::TimedOut : *outcome;
    if (wall_seconds() < deadline) continue;
    if (file.append({RollEntry::kGivenUp}) == 0) return Roll::TimedOut;
    given_up = true;
  }
}

/// The file stays for as long as any task may call again.
void leave_for_good(const RollFile& file, const LaunchedTask& task) {
  file.append({RollEntry::kLeft});
  if (std::ranges::count(file.entries(), RollEntry::kLeft, &RollEntry::kind) == task.local_tasks)
    unlink(task.meeting_place.c_str());
}

}  // namespace

Roll call_the_roll(const LaunchedTask& task, const Invocation& invocation, bool searches,
                   double patience_seconds) {
  if (task.local_tasks == 0) return Roll::Undecided;
  const RollFile file(task.meeting_place);
  if (!file.is_usable()) return Roll::Undecided;
  const RollEntry own{searches ? RollEntry::kSearch : RollEntry::kCommand, task.rank, invocation};
  const Roll roll = attend(file, own, task, wall_seconds() + patience_seconds);
  if (task.is_this_process) leave_for_good(file, task);
  return roll;
}

}  // namespace posse
