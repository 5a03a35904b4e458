// What must be known of the command line before there is a rank 0 to parse it. Nothing here opens
// a file or finds fault with a word: rank 0 does that.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace posse {

struct Glance {
  explicit Glance(std::vector<std::string> all);

  std::vector<std::string> words;
  bool alone = false;
  /// Whether it has work for all ranks: a search, or the check of a proof in parts.
  bool searches = true;
};

/// The files among the `words` of a search or a check, which begin with the program.
struct NamedFiles {
  explicit NamedFiles(const std::vector<std::string>& words);

  std::optional<std::string> formula;
  /// Whether any other file or folder is named, so that the run may leave more than it prints.
  bool others = false;
};

}  // namespace posse
