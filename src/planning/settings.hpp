#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "posse/status.hpp"

namespace posse {

/// The options that every rank needs.
struct Settings {
  std::string portfolio = "auto";
  /// The answer that the user expects, as a hint for `auto`.
  Status expected = Status::Unknown;
  uint64_t seed = 1;
  /// Unless it is set, on for `auto` alone.
  std::optional<bool> preprocess;
  bool share_clauses = true;
  bool share_assignments = true;
  bool deterministic = false;
  bool tracing = false;
  bool counting_falsifications = false;
  bool proving = false;
  /// Whether that proof is LRAT, and not DRAT.
  bool lrat = false;
  /// Whether that proof may define new variables.
  bool extension = true;
  /// If that LRAT proof stays in parts: the whole path of their folder, and the run in their names.
  std::string proof_parts;
  uint32_t proof_run = 0;
  /// Set if the job is no search, but the check of the parts with this manifest.
  std::string manifest;
  bool checkpointing = false;
  /// Whether the job has no formula, and its clauses come with a series of queries.
  bool series = false;
  /// The seconds of work that rank 0 spends on a query before it wakes the portfolio. Unless it is
  /// set, that depends on the formula and on the earlier queries.
  std::optional<double> solo_seconds;
  /// Testers shorten each epoch's first rounds by this factor, so that a small formula lasts for
  /// many.
  double round_scale = 1;
  /// Bytes for each rank; 0 for its part of what the host gives.
  uint64_t memory_limit = 0;
  /// Bytes for all ranks of a host together; 0 for what the system grants.
  uint64_t host_memory = 0;
  std::string log_dir;
  std::string scratch_dir;
  /// What `auto` does without, for a measurement: see planning/ablation.hpp.
  std::string without;
  /// Whether each rank keeps a Timeline.
  bool timeline = false;
};

}  // namespace posse
