#pragma once

#include "cnf/clause_list.hpp"
#include "exchange/engine_id.hpp"

namespace posse {

/// Nogoods on their way, each with the engine that found it, which does not get it back.
struct SharedClauses {
  ClauseList clauses;
  std::vector<EngineId> origins;
  /// How many more were dropped on the way because they repeated another.
  uint64_t repeats = 0;

  void add(Clause clause, EngineId origin) {
    clauses.add(clause);
    origins.push_back(origin);
  }
  bool operator==(const SharedClauses&) const = default;
};

/// The literals that `ranks` ranks together may share at once. It grows like the rank count at
/// first, and levels off. See Pace::volume.
size_t literal_budget(uint32_t ranks, double volume = 1);

/// The shortest clauses of both within `budget` literals, and every unit, each once.
SharedClauses merge(const SharedClauses& first, const SharedClauses& second, size_t budget);

/// Remembers recently shared clauses in fixed memory. An entry is forgotten when another takes
/// its place, so a clause that keeps being found is shared again some day.
class DuplicateFilter {
 public:
  /// Those of `shared` that it does not remember.
  SharedClauses pass(const SharedClauses& shared);

 private:
  std::vector<uint64_t> hashes_;
};

}  // namespace posse
