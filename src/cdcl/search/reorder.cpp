// A weight for each variable that is high if it stands in many short irredundant clauses, in both
// signs (after Jeroslow and Wang, 1990). Favouring those now and then lets the search leave a
// corner of the formula that its conflicts keep it in.

#include "cdcl/search/techniques.hpp"

#include <cmath>

namespace posse::cdcl {

std::vector<float> occurrence_weights(Database& db) {
  constexpr uint32_t kLongest = 100;
  LitMap<float> sums(db.variables());
  db.for_each_irredundant([&](Ref /*ref*/, const StoredClause& clause) {
    const float weight = std::ldexp(1.0F, 2 - static_cast<int>(std::min(clause.size, kLongest)));
    for (const Lit lit : clause) sums[lit] += weight;
  });
  std::vector<float> weights(db.variables());
  for (Var var = 0; var < db.variables(); ++var) {
    const auto sum = [&](Lit lit) {
      return sums[lit] + static_cast<float>(db.watches.binaries(lit).size());
    };
    const float positive = sum(Lit(var, true));
    const float negative = sum(Lit(var, false));
    weights[var] = std::max(positive, negative) + 2 * std::min(positive, negative);
  }
  return weights;
}

}  // namespace posse::cdcl
