#include "proof/lrat/live_clauses.hpp"

#include <cstring>
#include <new>

#include "cnf/clause_list.hpp"

namespace posse {

LiveClauses::Ref LiveClauses::add(ClauseKey key, Clause literals) {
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

uint32_t LiveClauses::remove(ClauseKey key) {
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

void LiveClauses::compact() {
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

}  // namespace posse
