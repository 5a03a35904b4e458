// Rank 0's care of the folder of a proof in parts. It touches only files that have both the name
// and the first bytes of a part or a manifest.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "posse/status.hpp"

namespace posse {

/// The parts of one run, from when they are about to be written.
class PartsFolder {
 public:
  /// A number for the names of a run's parts, which those in `folder` do not have.
  static uint32_t new_run(const std::string& folder);

  /// Makes the folder if there is none. Throws a WriteError.
  PartsFolder(std::string folder, uint32_t run);

  /// Once all ranks have ended. If the run's manifest `is_written`, it removes the parts of other
  /// runs, and otherwise its own. What it cannot remove does no harm.
  void tidy(bool is_written) const;

 private:
  std::string folder_;
  uint32_t run_;
  bool is_new_ = false;
};

/// As `retire` does for a file. An earlier proof is set aside in a folder inside this one.
std::optional<std::string> retire_parts(const std::string& folder, Status status);

}  // namespace posse
