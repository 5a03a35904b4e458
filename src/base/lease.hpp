// The sole use of some files, among the processes of all hosts that share a file system.
//
// It does not rest on flock, which a cluster's file system may lack or honour only within a host.
// The holder creates a file that names it, and a thread keeps changing a count in that file. A
// holder that was killed is known to be gone at once on its own host, and elsewhere when the count
// has stood still. One that was only suspended for that long finds that it no longer `is_held`.
#pragma once

#include <future>
#include <optional>
#include <thread>

#include "base/atomic_file.hpp"

namespace posse {

class Lease {
 public:
  /// After `patience` seconds without a sign of life, a holder elsewhere counts as gone.
  explicit Lease(std::string path, double patience = 20);
  /// Removes the file.
  ~Lease();

  /// Another process has the lease.
  struct Taken {
    /// As in "process 17 on node3".
    std::string holder;
  };

  /// False if `impatient` has ended the wait for a sign of life. Throws Taken, or a UserError.
  bool take(const Impatience& impatient);
  /// Before a write to the files. It looks at most once between two signs of life.
  bool is_held();

 private:
  bool has_own_signature() const;
  /// Nothing if there is no file.
  std::optional<std::string> read() const;
  bool write(int flags, uint64_t count) const;
  /// True once the holder that wrote `seen` is gone, and false if the wait was ended.
  bool outlast(const std::string& seen, const Impatience& impatient) const;
  void keep_alive(const std::future<void>& closed) const;

  std::string path_;
  double patience_;
  /// The file's text before the count.
  std::string signature_;
  double trusted_until_ = 0;
  std::promise<void> closing_;
  std::thread thread_;
};

}  // namespace posse
