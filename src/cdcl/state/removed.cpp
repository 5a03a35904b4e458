#include "cdcl/state/removed.hpp"

#include <cassert>

namespace posse::cdcl {

ClauseList RemovedClauses::take(Clause ids, Clock& clock) {
  index_new_clauses(clock);
  assert(places_.size() == sizes_.size());
  std::vector<uint32_t> found;
  const auto find_clauses_of = [&](Clause literals) {
    for (const Lit lit : literals) {
      if (lit.var() >= highest_.size()) continue;
      for (uint32_t index = std::exchange(highest_[lit.var()], kNoClause); index != kNoClause;
           index = places_[index].below)
        found.push_back(index);
    }
    clock.spend(2 + literals.size());
  };
  find_clauses_of(ids);
  for (size_t next = 0; next < found.size();) find_clauses_of(clause_at(found[next++]));
  std::ranges::sort(found);

  ClauseList taken;
  for (const uint32_t index : found) {
    taken.add(clause_at(index));
    sizes_[index] |= kTaken;
  }
  taken_literals_ += taken.literals.size();
  assert(taken_literals_ <= literals_.size());
  if (2 * taken_literals_ > literals_.size()) close_gaps(clock);
  return taken;
}

void RemovedClauses::index_new_clauses(Clock& clock) {
  for (auto index = static_cast<uint32_t>(places_.size()); index < sizes_.size(); ++index) {
    const size_t start = index == 0 ? 0 : places_[index - 1].start + (sizes_[index - 1] & ~kTaken);
    assert((sizes_[index] & kTaken) == 0 && start + sizes_[index] <= literals_.size());
    const Var witness = literals_[start].var();
    if (witness >= highest_.size()) highest_.resize(size_t{witness} + 1, kNoClause);
    places_.push_back({start, std::exchange(highest_[witness], index)});
    clock.spend(1);
  }
}

void RemovedClauses::close_gaps(Clock& clock) {
  clock.spend(literals_.size() / 4);
  size_t literals = 0;
  size_t clauses = 0;
  // A clause only moves down, so nothing is written over before it is read.
  for_each([&](Clause clause) {
    highest_[clause[0].var()] = kNoClause;
    for (const Lit lit : clause) literals_[literals++] = lit;
    sizes_[clauses++] = static_cast<uint32_t>(clause.size());
  });
  assert(literals + taken_literals_ == literals_.size());
  literals_.resize(literals);
  sizes_.resize(clauses);
  places_.resize(0);
  taken_literals_ = 0;
}

}  // namespace posse::cdcl
