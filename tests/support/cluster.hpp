// The real rank loop, for any number of ranks in one thread, on a network that delays and
// reorders messages. They pass through the same serialization as under MPI.
#pragma once

#include <functional>

#include "driver/epochs.hpp"

namespace posse::testing {

/// What rank 0 has saved. A run begins from the last checkpoint, if there is one.
struct Disk final : Storage {
  void write_steps(uint64_t offset, std::string_view more) override;
  std::string read_steps(uint64_t offset, size_t size) override {
    return steps.substr(offset, size);
  }
  std::string steps_name() const override { return "steps"; }
  void write(const Checkpoint& checkpoint) override;

  /// Every checkpoint that was written, so a kill would have left one of them.
  std::vector<Checkpoint> checkpoints = {};
  std::string steps = {};
  /// Whether one is due whenever it can be, or only at the end.
  bool every_round = true;
  /// Asked before each write. True makes it fail.
  std::function<bool()> refuses = {};
  uint64_t faults = 0;
};

struct Network {
  /// Decides the delays, and which ranks are skipped in each sweep.
  uint64_t seed = 0;
  /// In sweeps over the ranks.
  uint32_t longest_delay = 3;
  /// Sees each message as it is sent.
  std::function<void(const Message&)> tap = {};
  /// Rank 0 is interrupted after this many rounds.
  uint64_t most_rounds = UINT64_MAX;
  /// If set, this rank takes a step in only one sweep of a hundred.
  std::optional<uint32_t> slow_rank = {};
  /// These get rank 0's proof, and its checkpoints.
  std::string* proof = nullptr;
  Disk* disk = nullptr;
  /// A rank that is on none of these has a host of its own.
  std::vector<Host> hosts = {};
  /// Rank 0 gives the proof up after it has been offered steps so many times.
  uint64_t proof_calls = UINT64_MAX;
  EpochPolicy epoch_policy = {};
  /// This gets the start of each epoch.
  std::vector<EpochStart>* epochs = nullptr;
  /// Whether symmetry's cuts may begin one.
  bool may_restrict = false;
};

/// Rank 0's result. Throws if a message is left undelivered, or reaches a rank that has ended.
RunResult run_cluster(const Job& job, uint32_t ranks, const Network& network = {});

Job job_for(const Formula& formula, const std::string& portfolio, uint64_t seed = 1);

/// A counter, summed over the engines.
uint64_t total(const RunResult& result, uint64_t Counters::*counter);

}  // namespace posse::testing
