// Clauses of three or more literals, back to back in one array of 32-bit words.
#pragma once

#include <cassert>
#include <new>

#include "base/buffer.hpp"
#include "cnf/literal.hpp"

namespace posse::cdcl {

/// Where a clause begins in the arena. Valid until garbage is collected.
using Ref = uint32_t;
constexpr Ref kNoRef = UINT32_MAX >> 1;

/// A clause's header. Its literals follow it, and the first two are watched.
struct StoredClause {
  static constexpr uint32_t kWords = 3;
  static constexpr uint32_t kHighestGlue = (1 << 10) - 1;
  static constexpr uint32_t kJustUsed = 31;
  static constexpr uint32_t kUse = 16;
  static constexpr uint32_t kHighestActivity = (1 << 10) - 1;

  Lit* begin() { return reinterpret_cast<Lit*>(this + 1); }
  Lit* end() { return begin() + size; }
  const Lit* begin() const { return reinterpret_cast<const Lit*>(this + 1); }
  const Lit* end() const { return begin() + size; }
  Lit& operator[](size_t i) { return begin()[i]; }
  Lit operator[](size_t i) const { return begin()[i]; }
  Clause literals() const { return {begin(), size}; }

  /// The decision levels among its literals, less one.
  uint32_t glue : 10 = 0;
  /// Each conflict in which it takes part adds kUse, and each reduction halves it.
  uint32_t activity : 10 = 0;
  /// Set when the clause takes part in a conflict, and counted down by each reduction.
  uint32_t used : 5 = 0;
  /// It follows from the others, and may be dropped.
  uint32_t redundant : 1 = 0;
  uint32_t garbage : 1 = 0;
  /// The solver put this copy into the proof, and so has to delete it there.
  uint32_t logged : 1 = 0;
  /// Vivification has tried it in its present pass.
  uint32_t vivified : 1 = 0;
  /// It was imported, and has neither propagated nor been false since.
  uint32_t unused_import : 1 = 0;
  /// Always 0, which tells a header from padding.
  uint32_t zero : 2 = 0;
  uint32_t size = 0;
  /// Where the last search for a new watch ended, and the next begins.
  uint32_t resume = 2;
};
static_assert(sizeof(StoredClause) == StoredClause::kWords * sizeof(uint32_t));

class Arena {
 public:
  StoredClause& operator[](Ref ref) { return *reinterpret_cast<StoredClause*>(&words_[ref]); }
  const StoredClause& operator[](Ref ref) const {
    return *reinterpret_cast<const StoredClause*>(&words_[ref]);
  }
  uint32_t* words() { return words_.data(); }
  Ref end() const { return static_cast<Ref>(words_.size()); }
  size_t bytes() const { return words_.size() * sizeof(uint32_t); }

  /// References to clauses are invalid afterwards, and `literals` must not lie in the arena.
  Ref add(Clause literals) {
    assert(literals.size() > 2);
    assert(literals[0].var() != literals[1].var());
    const size_t ref = words_.size();
    if (ref + StoredClause::kWords + literals.size() >= kNoRef) throw std::bad_alloc();
    words_.resize(ref + StoredClause::kWords + literals.size());
    auto* clause = new (&words_[ref]) StoredClause{.size = static_cast<uint32_t>(literals.size())};
    std::ranges::copy(literals, clause->begin());
    return static_cast<Ref>(ref);
  }

  /// Keeps the first `size` literals.
  void truncate(Ref ref, uint32_t size) {
    StoredClause& clause = (*this)[ref];
    assert(size > 2 && size <= clause.size);
    assert(!clause.garbage);
    std::fill_n(words() + ref + StoredClause::kWords + size, clause.size - size, kPadding);
    clause.size = size;
    clause.resume = 2;
  }

  /// The clause after `ref`, or `end()`.
  Ref next(Ref ref) const {
    assert((*this)[ref].zero == 0 && (*this)[ref].size > 2);
    ref += StoredClause::kWords + (*this)[ref].size;
    assert(ref <= end());
    while (ref < end() && words_[ref] == kPadding) ++ref;
    return ref;
  }

  /// Calls `visit(ref, clause)` for each clause from `first` on that is not garbage.
  template <class Visit>
  void for_each(const Visit& visit, Ref first = 0) {
    for (Ref ref = first; ref < end(); ref = next(ref)) {
      if (!(*this)[ref].garbage) visit(ref, (*this)[ref]);
    }
  }

  /// Drops all from `ref` on.
  void cut(Ref ref) { words_.resize(ref); }
  void trim() { words_.trim(); }

 private:
  static constexpr uint32_t kPadding = UINT32_MAX;

  Buffer<uint32_t> words_;
};

}  // namespace posse::cdcl
