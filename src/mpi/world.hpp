#pragma once

#include <functional>
#include <memory>

#include "base/host.hpp"
#include "base/memory.hpp"
#include "exchange/query.hpp"
#include "planning/job.hpp"
#include "runtime/transport.hpp"

namespace posse {

/// The processes of one run.
class World {
 public:
  virtual ~World() = default;

  virtual Transport& transport() = 0;
  virtual Host host() const = 0;
  /// Collective, before each epoch. Rank 0 passes the job and the others nothing; all get it back.
  /// None does if rank 0 has no job, or if its `interrupted` holds on the way. The other ranks
  /// sleep until then, however long the input takes to read.
  virtual std::optional<Job> share(std::optional<Job> job,
                                   const std::function<bool()>& interrupted = {}) = 0;
  /// Collective. All get that of rank 0, and sleep until then.
  virtual Announcement announce(Announcement announcement) = 0;
  /// On rank 0: tells the ranks that wait for a job, if they still do, that there is none.
  virtual void dismiss() = 0;
};

/// This process alone. It does not start MPI. The program passes null for `Host::caller`.
std::unique_ptr<World> lone_world(
    std::shared_ptr<CallerMemory> caller = std::make_shared<CallerMemory>());

}  // namespace posse
