#pragma once

// The list of a proof's parts. docs/reference/proofs.md has the format.

#include <string>
#include <string_view>

#include "cnf/formula.hpp"

namespace posse {

/// Every fault is a UserError.
struct Manifest {
  struct Part {
    uint64_t bytes = 0;
    uint32_t crc = 0;
  };

  /// The manifest in `folder`, once it is known to be of this `formula`, and each part to be there,
  /// with its own first line and its size.
  static Manifest open(const std::string& folder, const Formula& formula);
  /// Reads no file.
  Manifest(std::string in_folder, std::string whole_text);

  std::string path_of(uint32_t part) const;
  /// The part's first line.
  std::string head_of(uint32_t part) const;

  std::string folder;
  std::string text;
  uint32_t run = 0;
  uint32_t clauses = 0;
  uint64_t formula_hash = 0;
  std::vector<Part> parts;
};

}  // namespace posse
