// Whoever uses no other World need not be linked with MPI.
#pragma once

#include "base/memory_grant.hpp"
#include "mpi/world.hpp"

namespace posse {

class LoneWorld final : public World {
 public:
  LoneWorld(bool allows_threads, std::shared_ptr<CallerMemory> caller)
      : allows_threads_(allows_threads), caller_(std::move(caller)) {}

  Transport& transport() override { return transport_; }
  Host host() const override { return {{0}, granted_memory(1), allows_threads_, caller_}; }
  std::optional<Job> share(std::optional<Job> job,
                           const std::function<bool()>& /*interrupted*/) override {
    return job;
  }
  Announcement announce(Announcement announcement) override { return announcement; }
  void dismiss() override {}

 private:
  bool allows_threads_;
  std::shared_ptr<CallerMemory> caller_;
  LoneTransport transport_;
};

}  // namespace posse
