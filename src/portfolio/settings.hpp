#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "cnf/formula.hpp"

namespace posse {

/// The options that every rank needs.
struct Settings {
  std::string portfolio = "auto";
  uint64_t seed = 1;
  /// Unless it is set, on for `auto` alone.
  std::optional<bool> preprocess;
  bool share_clauses = true;
  bool share_assignments = true;
  bool deterministic = false;
  bool tracing = false;
  bool counting_falsifications = false;
  std::string log_dir;
};

/// What rank 0 hands to the others.
struct Job {
  Settings settings;
  /// Normalized.
  Formula formula;
};

}  // namespace posse
