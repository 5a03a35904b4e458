#pragma once

#include <vector>

#include "cnf/literal.hpp"
#include "driver/epoch_policy.hpp"
#include "planning/settings.hpp"

namespace posse {

/// What the user asks of a run, besides the formula. Only rank 0 has it.
struct Request {
  void keep_parts_in(std::string folder) {
    while (folder.size() > 1 && folder.ends_with('/')) folder.pop_back();
    proof_in_parts = !folder.empty();
    proof_path = std::move(folder);
  }

  /// The driver sets `proving`, `checkpointing`, `series` and all for a proof in parts.
  Settings settings;
  /// In seconds.
  std::optional<double> time_limit;
  std::string proof_path;
  bool text_proof = false;
  /// Whether that path is a folder, for the parts of all ranks.
  bool proof_in_parts = false;
  std::string checkpoint_path;
  double checkpoint_interval = 60;
  /// See Epochs::Setup.
  EpochPolicy epoch_policy;
  /// For every query.
  std::optional<std::vector<Lit>> assumptions;
  /// An answer file, with the values to start from.
  std::string phases_path;
  /// The most that are listed for a query, and the variables on which they must differ.
  std::optional<uint64_t> models;
  std::optional<std::vector<Var>> projection;
};

}  // namespace posse
