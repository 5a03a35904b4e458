#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "proof/lrat/clause_key.hpp"

namespace posse {

/// One addition or deletion of an annotated log, as a view of its segment.
struct LoggedStep {
  bool deletion = false;
  /// The log that an imported clause comes from.
  std::optional<uint32_t> origin;
  std::string_view hint_bytes;
  std::string_view literal_bytes;

  void read_hints(std::vector<ClauseKey>& keys) const;
  void read_clause(std::vector<Lit>& clause) const;
};

void split_steps(std::string_view segment, std::vector<LoggedStep>& steps);

}  // namespace posse
