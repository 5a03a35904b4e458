#include "proof/lemmas.hpp"

#include "cnf/clause_hash.hpp"

namespace posse {

void Lemmas::add(Clause clause) {
  if (clause.size() > 1) ++copies_[hash_of(clause)];
  log_.add(clause);
}

void Lemmas::remove(Clause clause) {
  const auto entry = copies_.find(hash_of(clause));
  if (entry == copies_.end()) return;
  if (--entry->second == 0) copies_.erase(entry);
  log_.remove(clause);
}

}  // namespace posse
