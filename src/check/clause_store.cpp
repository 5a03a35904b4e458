#include "check/clause_store.hpp"

#include <algorithm>

#include "cnf/clause_hash.hpp"

namespace posse {

Var ClauseStore::new_variable() {
  const size_t literals = values_.size() + 2;
  watches_.resize(literals);
  values_.resize(literals);
  marks_.resize(literals);
  with_last_.emplace();
  return last_variable();
}

void ClauseStore::add(Clause clause) {
  if (refuted_) return;
  std::vector<Lit> literals(clause.begin(), clause.end());
  const auto open =
      std::partition(literals.begin(), literals.end(), [&](Lit lit) { return value(lit) >= 0; }) -
      literals.begin();
  if (open < 2) {
    if (open == 1 && value(literals[0]) == 0) assign(literals[0]);
    refuted_ = open == 0 || !propagate();
    return;
  }
  const uint64_t hash = hash_of(clause);
  if (const auto entry = find(clause, hash); entry != by_hash_.end()) {
    ++copies_[entry->second];
    return;
  }
  if (vacant_.empty()) {
    vacant_.push_back(static_cast<uint32_t>(clauses_.size()));
    clauses_.emplace_back();
    searched_to_.emplace_back();
    copies_.emplace_back();
  }
  const uint32_t index = vacant_.back();
  vacant_.pop_back();
  watches_[literals[0].index()].push_back({literals[1], index});
  watches_[literals[1].index()].push_back({literals[0], index});
  by_hash_.emplace(hash, index);
  if (with_last_ && std::ranges::find(clause, last_variable(), &Lit::var) != clause.end())
    with_last_->push_back(index);
  else
    with_last_.reset();
  clauses_[index] = std::move(literals);
  searched_to_[index] = 2;
  copies_[index] = 1;
}

ClauseStore::Index::iterator ClauseStore::find(Clause clause, uint64_t hash) {
  const auto [first, last] = by_hash_.equal_range(hash);
  if (first == last) return by_hash_.end();
  for (const Lit lit : clause) marks_[lit.index()] = 1;
  const auto entry = std::find_if(first, last, [&](const auto& candidate) {
    const std::vector<Lit>& stored = clauses_[candidate.second];
    return stored.size() == clause.size() &&
           std::ranges::all_of(stored, [&](Lit lit) { return marks_[lit.index()]; });
  });
  for (const Lit lit : clause) marks_[lit.index()] = 0;
  return entry == last ? by_hash_.end() : entry;
}

void ClauseStore::remove(Clause clause) {
  const auto entry = find(clause, hash_of(clause));
  if (entry == by_hash_.end() || --copies_[entry->second] > 0) return;
  const uint32_t index = entry->second;
  by_hash_.erase(entry);
  unwatch(clauses_[index][0], index);
  unwatch(clauses_[index][1], index);
  clauses_[index] = std::vector<Lit>();
  vacant_.push_back(index);
}

void ClauseStore::unwatch(Lit lit, uint32_t clause) {
  std::vector<Watch>& watches = watches_[lit.index()];
  *std::find_if(watches.rbegin(), watches.rend(),
                [&](const Watch& watch) { return watch.clause == clause; }) = watches.back();
  watches.pop_back();
}

bool ClauseStore::implies(Clause clause) {
  if (refuted_) return true;
  const size_t facts = trail_.size();
  const bool implied = contradicts(clause);
  undo(facts);
  return implied;
}

bool ClauseStore::admits(Clause clause) {
  if (refuted_) return true;
  const size_t facts = trail_.size();
  // A pivot that is false by a fact has that unit clause as a partner, and the resolvent with it
  // has just failed.
  const bool may_be_rat = !clause.empty() && value(clause[0]) == 0;
  const bool admitted = contradicts(clause) || (may_be_rat && resolvents_follow(clause[0]));
  undo(facts);
  return admitted;
}

/// With the opposite of the lemma assumed and propagated.
bool ClauseStore::resolvents_follow(Lit pivot) {
  const size_t assumed = trail_.size();
  const auto resolvent_follows = [&](const std::vector<Lit>& stored) {
    if (std::ranges::find(stored, ~pivot) == stored.end()) return true;
    const bool follows = contradicts(stored, ~pivot);
    undo(assumed);
    return follows;
  };
  if (!with_last_ || pivot.var() != last_variable())
    return std::ranges::all_of(clauses_, resolvent_follows);
  return std::ranges::all_of(*with_last_,
                             [&](uint32_t i) { return resolvent_follows(clauses_[i]); });
}

bool ClauseStore::contradicts(Clause clause, std::optional<Lit> skipped) {
  for (const Lit lit : clause) {
    if (lit == skipped || value(lit) < 0) continue;
    if (value(lit) > 0) return true;
    assign(~lit);
  }
  return !propagate();
}

void ClauseStore::assign(Lit lit) {
  values_[lit.index()] = 1;
  values_[(~lit).index()] = -1;
  trail_.push_back(lit);
}

void ClauseStore::undo(size_t size) {
  for (const Lit lit : std::span(trail_).subspan(size))
    values_[lit.index()] = values_[(~lit).index()] = 0;
  trail_.resize(size);
  propagated_ = size;
}

bool ClauseStore::propagate() {
  while (propagated_ < trail_.size()) {
    if (!visit(~trail_[propagated_++])) return false;
  }
  return true;
}

bool ClauseStore::visit(Lit falsified) {
  std::vector<Watch>& watches = watches_[falsified.index()];
  for (size_t i = watches.size(); i-- > 0;) {
    Watch& watch = watches[i];
    if (value(watch.blocker) > 0) continue;
    std::vector<Lit>& clause = clauses_[watch.clause];
    if (clause[0] == falsified) std::swap(clause[0], clause[1]);
    watch.blocker = clause[0];
    if (value(clause[0]) > 0) continue;
    uint32_t& place = searched_to_[watch.clause];
    size_t unseen = clause.size() - 2;
    for (; unseen > 0 && value(clause[place]) < 0; --unseen)
      place = place + 1 < clause.size() ? place + 1 : 2;
    if (unseen == 0) {
      if (value(clause[0]) < 0) return false;
      assign(clause[0]);
      continue;
    }
    std::swap(clause[1], clause[place]);
    watches_[clause[1].index()].push_back(watch);
    watch = watches.back();
    watches.pop_back();
  }
  return true;
}

}  // namespace posse
