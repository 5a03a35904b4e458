// Holds a long output to the pace of whoever reads standard output, without blocking in a write.
//
// mpirun takes all that its ranks write, and keeps in memory what its own reader is not ready for.
// So rank 0 also watches the standard output of an mpirun above it, and of posse-run above that.
//
// Pipes are widened, and count as full at a quarter. The rest is room for the lines that end a run,
// so that those reach even a reader that has stalled, and no process has to stay for it.
#pragma once

#include <filesystem>
#include <vector>

#include "base/atomic_file.hpp"

namespace posse {

class ReaderPace {
 public:
  /// So much can be written after `wait`, and then the closing lines, without filling a wide pipe.
  static constexpr size_t kSafeBytes = 1 << 18;

  explicit ReaderPace(Impatience impatient);
  ReaderPace(const ReaderPace&) = delete;
  ReaderPace& operator=(const ReaderPace&) = delete;
  ~ReaderPace();

  /// Waits until the reader has caught up or left. False if it has not, and all waits since
  /// `impatient` said so have together taken `grace` seconds.
  bool wait(double grace = 0);
  /// Whether a pipe on the way has been closed. A launcher would go on taking what is written.
  bool is_unread() const;

 private:
  struct Outlet {
    bool is_full() const;

    int descriptor;
    /// Of a pipe; else 0.
    int capacity;
  };

  void watch(int descriptor);
  void let_launcher_catch_up() const;

  Impatience impatient_;
  std::vector<Outlet> outlets_;
  /// If its output is among them.
  std::vector<std::filesystem::path> launcher_threads_;
  double overdue_seconds_ = 0;
};

}  // namespace posse
