#include "cdcl/state/watches.hpp"

#include <cassert>

namespace posse::cdcl {

void Watches::append(List& list, const Buffer<uint32_t>& from, Buffer<uint32_t>& to, size_t before,
                     size_t capacity) {
  assert(capacity >= list.size);
  assert(size_t{list.middle} + list.size <= from.size());
  // The last word of every place is never free, so that the next list cannot grow into this one.
  const size_t start = to.size();
  const size_t middle = start + before + list.binaries;
  const bool is_empty = middle + capacity == start;
  const size_t end = middle + (is_empty ? 0 : std::max<size_t>(capacity, 1));
  if (end > UINT32_MAX) throw std::bad_alloc();
  to.resize(end);
  if (end > middle) to[end - 1] = 0;
  std::fill_n(to.data() + start, before, kFree);
  std::copy_n(from.data() + list.middle - list.binaries, list.binaries + list.size,
              to.data() + start + before);
  list.middle = is_empty ? 1 : static_cast<uint32_t>(middle);
  list.capacity = static_cast<uint32_t>(capacity);
}

void Watches::enlarge(Lit lit) {
  List& list = lists_[lit.index()];
  holes_ += list.binaries + list.capacity;
  append(list, pool_, pool_, 0, 2 * size_t{list.capacity} + 2 * kWatchWords);
}

void Watches::add_binary(Lit lit, Lit other) {
  List& list = lists_[lit.index()];
  if (pool_[list.middle - list.binaries - 1] != kFree) {
    holes_ += list.binaries + list.capacity;
    append(list, pool_, pool_, 2 + list.binaries / 2 + list.capacity / 16, list.capacity);
  }
  assert(pool_[list.middle - list.binaries - 1] == kFree);
  pool_[list.middle - ++list.binaries] = other.index();
}

void Watches::remove_binary(Lit lit, Lit other) {
  const std::span<Lit> others = binaries(lit);
  const auto place = std::ranges::find(others, other);
  assert(place != others.end());
  *place = others.front();
  others.front() = Lit::from_index(kFree);
  --lists_[lit.index()].binaries;
}

void Watches::remove_watch(Lit lit, Ref ref) {
  assert(lists_[lit.index()].size % kWatchWords == 0);
  const std::span<Watch> all = watches(lit);
  // Learned clauses, which go most often, lie near the end.
  const auto place = std::ranges::find(all.rbegin(), all.rend(), ref, &Watch::ref);
  assert(place != all.rend());
  std::copy(place.base(), all.end(), place.base() - 1);
  lists_[lit.index()].size -= kWatchWords;
}

void Watches::drop_entries(Clock& clock) {
  for (List& list : lists_) list.size = 0;
  repack(clock);
}

void Watches::repack(Clock& clock, const std::vector<uint32_t>& more_binaries,
                     const std::vector<uint32_t>& more_entries) {
  assert(more_binaries.empty() || more_binaries.size() == lists_.size());
  assert(more_entries.empty() || more_entries.size() == lists_.size());
  Buffer<uint32_t> packed;
  packed.push_back(0);
  for (size_t i = 0; i < lists_.size(); ++i) {
    List& list = lists_[i];
    const size_t needed = list.size + (more_entries.empty() ? 0 : size_t{more_entries[i]});
    // Watches wander, so a list without room to spare would soon move.
    const size_t spare = needed == 0 ? 0 : (needed / 8 + 1) * kWatchWords;
    append(list, pool_, packed, more_binaries.empty() ? 0 : more_binaries[i], needed + spare);
    clock.spend(2 + (list.binaries + needed) / 16);
  }
  pool_ = std::move(packed);
  holes_ = 0;
}

void Watches::renumber(const Renumbering& renumbering) {
  for (uint32_t index = 0; index < lists_.size(); ++index) {
    const Lit lit = Lit::from_index(index);
    assert(lists_[index].size == 0 && (renumbering.keeps(lit.var()) || binaries(lit).empty()));
    if (!renumbering.keeps(lit.var())) continue;
    for (Lit& other : binaries(lit)) other = renumbering(other);
    lists_[renumbering(lit).index()] = lists_[index];
  }
  grow(renumbering.size());
  lists_.shrink_to_fit();
}

}  // namespace posse::cdcl
