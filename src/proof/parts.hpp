#pragma once

// The names in the folder of a proof in parts. docs/reference/proofs.md has the format. The checker
// has its own account of it.
//
// The parts of each run have names of their own, and the manifest says which run's count. So until
// that is replaced the folder holds the earlier proof whole, and from then on the new one.

#include <optional>
#include <string>
#include <string_view>

#include "cnf/formula.hpp"

namespace posse {

constexpr std::string_view kManifestMagic = "posse proof parts ";
constexpr std::string_view kPartMagic = "posse proof part ";

/// One rank's part.
struct PartPlace {
  std::string path() const;
  /// With which the file begins.
  std::string head() const;
  /// What follows the `manifest_head`, for each rank in turn.
  std::string manifest_lines(uint64_t bytes, uint32_t crc) const;

  std::string folder;
  uint32_t run = 0;
  uint32_t rank = 0;
  uint32_t ranks = 1;
};

std::string manifest_in(const std::string& folder);
/// `input` is the formula as it was read.
std::string manifest_head(uint32_t run, const Formula& input);

/// The run, if `name` is that of a part or of its draft.
std::optional<uint32_t> run_in_name(std::string_view name);

/// Why this host cannot write a part in `folder`, which need not exist yet; empty if it can.
std::string fault_of_parts_folder(const std::string& folder);

}  // namespace posse
