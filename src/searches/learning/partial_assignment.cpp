#include "searches/learning/partial_assignment.hpp"

#include <algorithm>
#include <cassert>

namespace posse {

PartialAssignment::PartialAssignment(Var variables, ClauseList& clauses)
    : clauses_(clauses),
      value_(variables),
      origins_(variables),
      watches_(variables),
      seen_(variables) {}

std::span<Lit> PartialAssignment::literals(uint32_t index) {
  return std::span(clauses_.literals).subspan(clauses_.starts[index], clauses_[index].size());
}

void PartialAssignment::decide(Lit lit) {
  decisions_.push_back(lit);
  force(lit, kDecided);
}

void PartialAssignment::force(Lit lit, uint32_t reason) {
  assert(is_free(lit));
  origins_[lit.var()] = {static_cast<uint32_t>(decisions_.size()), reason};
  trail_.push_back(lit);
  value_[lit] = 1;
  value_[~lit] = -1;
}

void PartialAssignment::abandon(bool keep_facts) {
  const auto is_fact = [&](Lit lit) { return keep_facts && origins_[lit.var()].level == 0; };
  const auto first = std::ranges::partition_point(trail_, is_fact);
  int8_t* const values = value_.data();
  for (const Lit lit : std::span(first, trail_.end()))
    values[lit.index()] = values[(~lit).index()] = 0;
  trail_.erase(first, trail_.end());
  decisions_.clear();
  propagated_ = std::min(propagated_, trail_.size());
}

bool PartialAssignment::watch(uint32_t index) {
  assert(decisions_.empty());
  const std::span<Lit> clause = literals(index);
  size_t open = 0;
  for (Lit& lit : clause) {
    if (!is_false(lit)) std::swap(lit, clause[open++]);
  }
  if (open == 1 && is_free(clause[0])) force(clause[0], index);
  if (open >= 2) {
    watches_[clause[0]].push_back({index, clause[1]});
    watches_[clause[1]].push_back({index, clause[0]});
  }
  ticks_ += 50;
  return open > 0;
}

std::optional<uint32_t> PartialAssignment::propagate() {
  while (propagated_ < trail_.size()) {
    if (const auto conflict = visit_watches(~trail_[propagated_++])) return conflict;
  }
  return std::nullopt;
}

std::optional<uint32_t> PartialAssignment::visit_watches(Lit falsified) {
  assert(is_false(falsified));
  std::vector<Watch>& watches = watches_[falsified];
  ticks_ += 40 + 3 * watches.size();
  // A store to a value may alias anything, so without local copies each use would load these again.
  const int8_t* const values = value_.data();
  Lit* const literals = clauses_.literals.data();
  const uint32_t* const starts = clauses_.starts.data();
  const auto open = [values](Lit lit) { return values[lit.index()] >= 0; };

  std::optional<uint32_t> conflict;
  auto kept = watches.begin();
  auto unread = watches.begin();
  const auto end = watches.end();
  Ticks clauses_read = 0;
  while (unread != end) {
    const Watch watch = *kept++ = *unread++;
    if (values[watch.blocker.index()] > 0) continue;
    ++clauses_read;
    const std::span clause(literals + starts[watch.clause], literals + starts[watch.clause + 1]);
    assert(clause[0] == falsified || clause[1] == falsified);
    // Which of the two watched literals is `falsified` cannot be predicted.
    const Lit other = Lit::from_index(clause[0].index() ^ clause[1].index() ^ falsified.index());
    clause[0] = kept[-1].blocker = other;
    clause[1] = falsified;
    if (values[other.index()] > 0) continue;
    auto next = clause.begin() + 2;
    if (clause.size() >= kLong) {
      next = next_watch(watch.clause, clause);
    } else {
      while (next != clause.end() && !open(*next)) ++next;
    }
    if (next != clause.end()) {
      std::swap(clause[1], *next);
      watches_[clause[1]].push_back(*--kept);
    } else if (open(other)) {
      force(other, watch.clause);
    } else {
      conflict = watch.clause;
      break;
    }
  }
  watches.erase(kept, unread);
  ticks_ += 25 * clauses_read;
  return conflict;
}

std::span<Lit>::iterator PartialAssignment::next_watch(uint32_t index, std::span<Lit> clause) {
  const auto open = [&](Lit lit) { return !is_false(lit); };
  // Going on from the last place keeps a long clause from costing the square of its length.
  ptrdiff_t& place = searched_to_.try_emplace(index, 2).first->second;
  const auto from = clause.begin() + place;
  auto next = std::find_if(from, clause.end(), open);
  if (next == clause.end()) {
    next = std::find_if(clause.begin() + 2, from, open);
    if (next == from) return clause.end();
  }
  place = next - clause.begin();
  return next;
}

std::vector<Lit> PartialAssignment::shortened_nogood(uint32_t conflict) {
  // `nogood` lists every literal met; those resolved away lose their mark in seen_.
  std::vector<Lit> nogood;
  std::vector<uint32_t> on_level(decisions_.size() + 1);
  const auto include = [&](uint32_t index) {
    ticks_ += 10 * clauses_[index].size();
    for (const Lit lit : clauses_[index]) {
      const uint32_t level = origins_[lit.var()].level;
      if (level == 0 || !is_false(lit) || std::exchange(seen_[lit.var()], 1)) continue;
      nogood.push_back(lit);
      ++on_level[level];
    }
  };
  include(conflict);
  // One step is always made: without propagation the conflict may have one literal on its level.
  bool resolved = false;
  for (size_t i = trail_.size(); i-- > 0;) {
    const Var var = trail_[i].var();
    if (!seen_[var]) continue;
    const Origin origin = origins_[var];
    if (origin.reason == kDecided || (resolved && on_level[origin.level] == 1)) break;
    seen_[var] = 0;
    --on_level[origin.level];
    include(origin.reason);
    resolved = true;
  }
  std::vector<Lit> minimal;
  for (const Lit lit : nogood) {
    if (seen_[lit.var()] && !is_implied(lit)) minimal.push_back(lit);
  }
  for (const Lit lit : nogood) seen_[lit.var()] = 0;
  return minimal;
}

bool PartialAssignment::is_implied(Lit lit) const {
  const uint32_t reason = origins_[lit.var()].reason;
  return reason != kDecided && std::ranges::all_of(clauses_[reason], [&](Lit other) {
           return seen_[other.var()] || origins_[other.var()].level == 0;
         });
}

}  // namespace posse
