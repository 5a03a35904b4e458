// Drops learned clauses, which keeps propagation fast. The tiers (state/tiers.hpp) protect the
// clauses in use, and of the others those with the most glue go.
#pragma once

#include "cdcl/state/database.hpp"
#include "cdcl/state/tiers.hpp"

namespace posse::cdcl {

/// The arena's words from the first redundant clause on.
inline size_t learned_words(const Database& db) { return db.arena.end() - db.first_redundant; }

/// At the root, for the `run`-th time. If the learned clauses still take more than `most_words`,
/// protected ones go too.
void reduce(Database& db, Tiers tiers, uint64_t run, size_t most_words);

}  // namespace posse::cdcl
