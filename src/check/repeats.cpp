#include "check/repeats.hpp"

#include <algorithm>
#include <cassert>

#include "base/random.hpp"

namespace posse {

std::optional<Repeats::Repeat> Repeats::add(Clause model, uint64_t line) {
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

std::optional<Repeats::Repeat> Repeats::finish() {
  const std::optional<Repeat> repeat = sort_and_compare();
  entries_.clear();
  sorted_ = 0;
  return repeat;
}

std::optional<Repeats::Repeat> Repeats::sort_and_compare() {
  if (std::exchange(sorted_, entries_.size()) == entries_.size()) return std::nullopt;
  std::ranges::sort(entries_);
  const auto pair = std::ranges::adjacent_find(entries_, {}, &Entry::fingerprint);
  if (pair == entries_.end()) return std::nullopt;
  return Repeat{pair[0].line, pair[1].line};
}

}  // namespace posse
