#include "cli/follower.hpp"

#include "base/memory.hpp"
#include "cli/output.hpp"
#include "cli/signals.hpp"
#include "posse/error.hpp"

namespace posse {

int Follower::run() {
  job_ = world_.share(std::nullopt);
  if (!job_) return 0;
  try {
    if (!job_->settings.log_dir.empty())
      log_.to_file(job_->settings.log_dir, world_.transport().rank());
  } catch (const UserError& error) {
    print_warning(error.what());  // rank 0 could write there, so this is a matter of one host
  }
  search();
  return 0;
}

const RunResult& Follower::search() {
  // Otherwise each batch of the merge faults its pages in anew.
  if (job_->settings.proving) keep_heap_top(4 << 20);
  rank_.emplace(*job_, world_.transport(), *this, world_.host()).run();
  return rank_->result();
}

std::optional<std::string> Follower::interruption() { return reason_to_stop(); }

}  // namespace posse
