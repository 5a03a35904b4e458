// For each literal, its binary clauses and then its entries for longer clauses, side by side in
// one pool of words, so that propagating a literal reads one stretch of memory.
//
//     | free ... | binaries | entries | free ... |
//                           ^ middle
//
// A binary clause is only its other literal, in both its literals' lists. An entry is a Watch
// during the search, and a plain Ref while elimination needs all occurrences. A list that outgrows
// its place moves to the end of the pool, so adding to any list invalidates all spans.
#pragma once

#include <cassert>

#include "cdcl/state/arena.hpp"
#include "cdcl/state/clock.hpp"
#include "cdcl/state/renumbering.hpp"

namespace posse::cdcl {

struct Watch {
  /// Another literal of the clause. While it is true, the clause need not be read.
  Lit blocker;
  Ref ref;
};

class Watches {
 public:
  /// All counts are in words.
  struct List {
    uint32_t middle = 1;
    uint32_t binaries = 0;
    uint32_t size = 0;
    uint32_t capacity = 0;
  };
  static constexpr uint32_t kWatchWords = 2;

  Watches() { pool_.push_back(0); }

  void grow(Var variables) { lists_.resize(2 * size_t{variables}); }
  size_t bytes() const { return pool_.size() * sizeof(uint32_t) + lists_.size() * sizeof(List); }
  List* lists() { return lists_.data(); }
  uint32_t* pool() { return pool_.data(); }

  /// The other literals of the binary clauses that hold `lit`.
  std::span<Lit> binaries(Lit lit) {
    const List& list = lists_[lit.index()];
    assert(list.binaries < list.middle);
    return {reinterpret_cast<Lit*>(pool() + list.middle - list.binaries), list.binaries};
  }
  std::span<Watch> watches(Lit lit) { return entries<Watch>(lit); }
  std::span<Ref> occurrences(Lit lit) { return entries<Ref>(lit); }

  void add_binary(Lit lit, Lit other);
  void add_watch(Lit lit, Watch watch) { add_entry(lit, watch); }
  void add_occurrence(Lit lit, Ref ref) { add_entry(lit, ref); }

  /// Keeps the other literals for which `keep` holds, and returns how many went.
  template <class Keep>
  uint32_t filter_binaries(Lit lit, const Keep& keep) {
    const std::span<Lit> others = binaries(lit);
    size_t first = others.size();
    for (size_t i = others.size(); i-- > 0;) {
      if (keep(others[i])) others[--first] = others[i];
    }
    std::fill_n(others.begin(), first, Lit::from_index(kFree));
    lists_[lit.index()].binaries -= static_cast<uint32_t>(first);
    return static_cast<uint32_t>(first);
  }
  template <class Entry, class Keep>
  void filter_entries(Lit lit, const Keep& keep) {
    const std::span<Entry> all = entries<Entry>(lit);
    size_t kept = 0;
    for (const Entry entry : all) {
      all[kept] = entry;
      kept += keep(entry) ? 1 : 0;
    }
    lists_[lit.index()].size = static_cast<uint32_t>(kept * sizeof(Entry) / sizeof(uint32_t));
  }
  /// Removes one copy, which must be there.
  void remove_binary(Lit lit, Lit other);
  void remove_watch(Lit lit, Ref ref);

  /// Empties the entries of all lists, and gives their memory back.
  void drop_entries(Clock& clock);
  /// Whether moved lists have left so many holes that `repack` is worth its time.
  bool fragmented() const { return 3 * holes_ > pool_.size(); }
  /// Lays all lists out afresh in the order of their literals. The vectors, by literal, are either
  /// empty or say how many more words each part is about to get.
  void repack(Clock& clock, const std::vector<uint32_t>& more_binaries = {},
              const std::vector<uint32_t>& more_entries = {});
  /// There must be no entries, and no binary clause with a variable that goes.
  void renumber(const Renumbering& renumbering);

  /// Moves the list of `lit` to where it has room for one more entry.
  void enlarge(Lit lit);

 private:
  /// Marks the room before a list's binaries.
  static constexpr uint32_t kFree = UINT32_MAX;

  template <class Entry>
  std::span<Entry> entries(Lit lit) {
    const List& list = lists_[lit.index()];
    return {reinterpret_cast<Entry*>(pool() + list.middle),
            list.size * sizeof(uint32_t) / sizeof(Entry)};
  }
  template <class Entry>
  void add_entry(Lit lit, Entry entry) {
    constexpr uint32_t kWords = sizeof(Entry) / 4;
    List& list = lists_[lit.index()];
    if (list.size + kWords > list.capacity) enlarge(lit);
    assert(list.size % kWords == 0 && list.size + kWords <= list.capacity);
    assert(size_t{list.middle} + list.capacity <= pool_.size());
    *reinterpret_cast<Entry*>(pool() + list.middle + list.size) = entry;
    list.size += kWords;
  }
  /// Copies `list` from the pool `from` to the end of `to`, with the room given on either side.
  static void append(List& list, const Buffer<uint32_t>& from, Buffer<uint32_t>& to, size_t before,
                     size_t capacity);

  std::vector<List> lists_;
  /// Word 0 belongs to no list and is not free.
  Buffer<uint32_t> pool_;
  size_t holes_ = 0;
};

}  // namespace posse::cdcl
