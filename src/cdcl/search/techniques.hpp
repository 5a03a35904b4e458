// What Search calls on besides conflict analysis and simplification. The source of each opens with
// its idea.
#pragma once

#include "base/random.hpp"
#include "cdcl/search/heuristics.hpp"

namespace posse::cdcl {

/// From the propagated root. If it returns true the trail is a model, and else back at the root.
bool try_lucky(Database& db, bool first_value);

/// The trail is a model, and its first `assumed` levels are those of assumptions. Returns literals
/// of that model, in ids, whose variables are `projected`, and which with the assumptions imply its
/// values of all such variables. Afterwards they are the decisions of the next levels.
std::vector<Lit> pinning_decisions(Database& db, Heuristics& heuristics,
                                   const std::vector<uint8_t>& projected, uint32_t assumed);

/// The arena's words from the first redundant clause on.
inline size_t learned_words(const Database& db) { return db.arena.end() - db.first_redundant; }

/// At the root. If the learned clauses still take more than `most_words`, more of them go.
void reduce(Database& db, size_t most_words);

/// By variable, for Heuristics::favour.
std::vector<float> occurrence_weights(Database& db);

/// At the root of a clean database. Saves the best assignment met as the phases.
///
/// The walk needs a copy of the clauses. Watches of `lean_bytes` or more are freed to make room for
/// it, and built afresh afterwards. Smaller ones stay, which spares that work.
void walk(Database& db, Heuristics& heuristics, Random& random, Steps steps, size_t lean_bytes);

}  // namespace posse::cdcl
