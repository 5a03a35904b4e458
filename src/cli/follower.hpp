#pragma once

#include "cli/log.hpp"
#include "mpi/world.hpp"
#include "portfolio/rank.hpp"

namespace posse {

/// A rank of the program that searches what it is given. Rank 0 does more, as a Leader.
class Follower : public Observer {
 public:
  explicit Follower(World& world) : world_(world) {}

  /// Returns the exit code.
  virtual int run();

 protected:
  /// Needs `job_`.
  const RunResult& search();

  std::optional<std::string> interruption() override;
  void on_event(const std::string& event) override { log_.detail(event); }

  World& world_;
  Log log_;
  std::optional<Job> job_;

 private:
  std::optional<Rank> rank_;
};

}  // namespace posse
