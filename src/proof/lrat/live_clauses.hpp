#pragma once

// The clauses that a log has at one of its steps, back to back in an array of words. Copies of a
// clause are one entry, which lives from the first addition to the last deletion.

#include <cstring>
#include <new>

#include "base/buffer.hpp"
#include "cnf/clause_list.hpp"
#include "proof/lrat/clause_key.hpp"

namespace posse {

class LiveClauses {
 public:
  /// Where an entry begins. Valid until `compact`.
  using Ref = uint32_t;
  static constexpr Ref kNone = UINT32_MAX;

  /// Its literals follow it.
  struct Entry {
    ClauseKey key() const { return uint64_t{key_high} << 32 | key_low; }
    std::span<Lit> literals() { return {reinterpret_cast<Lit*>(this + 1), size}; }

    uint32_t key_low = 0;
    uint32_t key_high = 0;
    uint32_t size = 0;
    /// How many other logs use it.
    uint32_t borrowers : 31 = 0;
    uint32_t dead : 1 = 0;
  };

  /// What the table has of a clause: all that a hint needs, so that it costs one cache miss.
  struct Listing {
    Ref ref = kNone;
    uint32_t copies : 31 = 0;
    /// Whether a needed step of this log uses it.
    uint32_t used : 1 = 0;
  };

  Entry& operator[](Ref ref) { return *reinterpret_cast<Entry*>(&words_[ref]); }
  /// Null if it is not live. Valid until a clause is added or removed.
  Listing* find(ClauseKey key) { return table_.find(key); }
  void prefetch(ClauseKey key) const { table_.prefetch(key); }

  /// Returns the new entry, or kNone if this is a further copy.
  Ref add(ClauseKey key, Clause literals) {
    Listing& listing = table_[key];
    if (listing.copies++ > 0) return kNone;
    const Ref ref = listing.ref = end();
    words_.resize(to_offset(words_.size() + kHeaderWords + literals.size()));
    auto* entry = new (&words_[ref]) Entry{.key_low = static_cast<uint32_t>(key),
                                           .key_high = static_cast<uint32_t>(key >> 32),
                                           .size = static_cast<uint32_t>(literals.size())};
    std::ranges::copy(literals, entry->literals().begin());
    return ref;
  }

  /// Takes one copy of a live clause. If that was the last, returns how many logs use it, and else
  /// 0.
  uint32_t remove(ClauseKey key) {
    Listing& listing = table_[key];
    assert(listing.copies > 0);
    if (--listing.copies > 0) return 0;
    const Ref ref = listing.ref;
    const uint32_t holders = (*this)[ref].borrowers + listing.used;
    table_.erase(key);
    (*this)[ref].dead = true;
    dead_words_ += next(ref) - ref;
    return holders;
  }

  /// Entries, dead ones too, lie from 0 to `end()` in the order in which they were made.
  Ref end() const { return static_cast<Ref>(words_.size()); }
  Ref next(Ref ref) { return ref + kHeaderWords + (*this)[ref].size; }
  size_t dead_words() const { return dead_words_; }

  void compact() {
    Ref kept = 0;
    for (Ref ref = 0, following = 0; ref < end(); ref = following) {
      following = next(ref);
      if ((*this)[ref].dead) continue;
      if (kept != ref) {
        table_[(*this)[ref].key()].ref = kept;
        std::memmove(&words_[kept], &words_[ref], (following - ref) * sizeof(uint32_t));
      }
      kept += following - ref;
    }
    words_.resize(kept);
    dead_words_ = 0;
  }

 private:
  static constexpr uint32_t kHeaderWords = sizeof(Entry) / sizeof(uint32_t);

  Buffer<uint32_t> words_;
  KeyTable<Listing> table_;
  size_t dead_words_ = 0;
};

}  // namespace posse
