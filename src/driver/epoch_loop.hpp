#pragma once

#include "driver/epochs.hpp"
#include "mpi/world.hpp"

namespace posse {

/// One rank's way through the epochs of a run: a RankLoop for each that it takes part in. The last
/// one's engines live as long as this object, since a program that is about to exit need not wait
/// for them to be freed.
class EpochLoop {
 public:
  /// In a series, `residents` are this rank's.
  EpochLoop(World& world, Host host, Residents* residents = nullptr)
      : world_(world), host_(std::move(host)), residents_(residents) {}

  // These are collective. Every rank has the `first` job already.

  void lead(Job first, Epochs& epochs) { run(std::move(first), epochs, &epochs); }
  void follow(Job first, Observer& observer) { run(std::move(first), observer, nullptr); }

  /// That of the latest epoch.
  const Job& job() const { return job_; }

 private:
  void run(std::optional<Job> next, Observer& observer, Epochs* epochs);
  /// True if it has ended at a boundary.
  bool search(Observer& observer, Epochs* epochs);

  World& world_;
  Host host_;
  Residents* residents_;
  Job job_;
  std::optional<RankLoop> loop_;
};

}  // namespace posse
