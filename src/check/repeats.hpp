// Finds a model that a list has twice, by fingerprints of 128 bits.
#pragma once

#include <optional>

#include "cnf/literal.hpp"

namespace posse {

class Repeats {
 public:
  /// So many take 100 MB. Later models are compared with these, but not with each other.
  static constexpr size_t kMostKept = size_t{1} << 22;

  /// The lines on which the two copies start.
  struct Repeat {
    uint64_t first;
    uint64_t second;
  };

  explicit Repeats(size_t most_kept = kMostKept) : most_kept_(most_kept) {}

  /// The order of the literals does not matter. A repeat may show only at a later call.
  std::optional<Repeat> add(Clause model, uint64_t line);
  /// Ends the list.
  std::optional<Repeat> finish();

 private:
  struct Entry {
    std::pair<uint64_t, uint64_t> fingerprint;
    uint64_t line;

    auto operator<=>(const Entry&) const = default;
  };

  std::optional<Repeat> sort_and_compare();

  size_t most_kept_;
  std::vector<Entry> entries_;
  size_t sorted_ = 0;
};

}  // namespace posse
