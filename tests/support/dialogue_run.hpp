// Runs a Dialogue through the driver, and keeps what a user would get.
#pragma once

#include "driver/driver.hpp"
#include "support/dialogue.hpp"

namespace posse::testing {

struct Reply {
  Verdict verdict;
  /// The variables of its list and the models in that, as bit masks.
  uint32_t shown = 0;
  std::vector<uint32_t> models = {};
  bool is_marked = false;
};

struct Transcript {
  std::vector<Reply> replies;
  RunResult result;
  std::optional<ScriptResult> script;
  /// With those of the interrupted runs that it has resumed.
  std::vector<EpochStart> epochs;
  std::optional<std::string> proof;
  /// Whether a run has begun from a checkpoint whose formula has added variables.
  bool resumed_with_added_variables = false;
};

/// Throws if a run fails.
Transcript run_dialogue(const Dialogue& dialogue);

}  // namespace posse::testing
