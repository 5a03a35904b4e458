#pragma once

// On the way to LRAT a clause goes by its *key*, a hash of its literals. So the solver and the
// messages between ranks carry no clause numbers. Two live clauses with one key would spoil the
// proof, which a checker would then reject.

#include "base/key_table.hpp"
#include "cnf/clause_hash.hpp"

namespace posse {

using ClauseKey = uint64_t;
constexpr ClauseKey kNoKey = 0;

constexpr ClauseKey key_of_hash(uint64_t hash) { return hash | uint64_t{1} << 63; }
/// `clause` must have no repeated literal.
inline ClauseKey key_of(Clause clause) { return key_of_hash(hash_of(clause)); }

/// How far ahead a loop over keys prefetches, to hide a cache miss.
constexpr size_t kKeysAhead = 16;

}  // namespace posse
