#pragma once

#include <sys/types.h>

#include <string>

namespace posse {

/// A process that outlives this one, however this one ends. It then ends the launcher, and with it
/// the ranks, and removes the run's temporary folder.
///
/// A signal at the parent's death (PR_SET_PDEATHSIG) would not do: a launcher may hang once nobody
/// reads its output, and leaves its files behind if it is killed.
class Guard {
 public:
  /// There must be no other thread yet, and all signals must be blocked.
  explicit Guard(bool with_folder);
  Guard(const Guard&) = delete;
  Guard& operator=(const Guard&) = delete;
  /// Lets it do its work, and waits for that.
  ~Guard();

  /// Empty if there is none.
  const std::string& folder() const { return folder_; }
  /// Names the launcher, or with 0 says that it has ended. A child may call this before its exec.
  void watch(pid_t launcher) const;

 private:
  std::string folder_;
  pid_t process_;
  int lifeline_;
};

}  // namespace posse
