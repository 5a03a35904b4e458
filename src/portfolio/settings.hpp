#pragma once

#include <cstdint>
#include <string>

#include "cnf/formula.hpp"

namespace posse {

/// The options that every rank needs.
struct Settings {
  std::string portfolio = "classic";
  uint64_t seed = 1;
  bool share_clauses = true;
  bool share_assignments = true;
  bool deterministic = false;
  std::string log_dir;
};

/// What rank 0 hands to the others.
struct Job {
  Settings settings;
  /// Normalized.
  Formula formula;
};

}  // namespace posse
