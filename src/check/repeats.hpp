// Finds a model that a list has twice, by fingerprints of 128 bits.
#pragma once

#include <algorithm>
#include <cassert>
#include <optional>

#include "base/random.hpp"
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
  std::optional<Repeat> add(Clause model, uint64_t line) {
    Entry entry{{}, line};
    for (const Lit lit : model) {
      const uint64_t hash = scramble(uint64_t{lit.index()} + 1);
      entry.fingerprint.first += hash;
      entry.fingerprint.second += scramble(hash);
    }
    if (entries_.size() < most_kept_) {
      entries_.push_back(entry);
      // At growing intervals, so that an early repeat ends a long list early.
      const bool is_due = entries_.size() >= std::min(4 * sorted_, most_kept_);
      return is_due ? sort_and_compare() : std::nullopt;
    }
    assert(sorted_ == entries_.size());
    const auto earlier =
        std::ranges::lower_bound(entries_, entry.fingerprint, {}, &Entry::fingerprint);
    if (earlier == entries_.end() || earlier->fingerprint != entry.fingerprint) return std::nullopt;
    return Repeat{earlier->line, line};
  }

  /// Ends the list.
  std::optional<Repeat> finish() {
    const std::optional<Repeat> repeat = sort_and_compare();
    entries_.clear();
    sorted_ = 0;
    return repeat;
  }

 private:
  struct Entry {
    std::pair<uint64_t, uint64_t> fingerprint;
    uint64_t line;

    auto operator<=>(const Entry&) const = default;
  };

  std::optional<Repeat> sort_and_compare() {
    if (std::exchange(sorted_, entries_.size()) == entries_.size()) return std::nullopt;
    std::ranges::sort(entries_);
    const auto pair = std::ranges::adjacent_find(entries_, {}, &Entry::fingerprint);
    if (pair == entries_.end()) return std::nullopt;
    return Repeat{pair[0].line, pair[1].line};
  }

  size_t most_kept_;
  std::vector<Entry> entries_;
  size_t sorted_ = 0;
};

}  // namespace posse
