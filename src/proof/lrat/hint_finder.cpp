#include "proof/lrat/hint_finder.hpp"

#include <algorithm>

namespace posse {

void HintFinder::grow(Var variables) {
  watches_.resize(variables);
  values_.resize(variables);
  vars_.resize(variables);
  seen_.resize(variables);
}

void HintFinder::assign(Lit lit, Ref reason) {
  values_[lit] = kIsTrue;
  values_[~lit] = kIsFalse;
  vars_[lit.var()] = {reason, static_cast<uint32_t>(trail_.size())};
  trail_.push_back(lit);
}

void HintFinder::undo(size_t size) {
  for (const Lit lit : std::span(trail_).subspan(size)) values_[lit] = values_[~lit] = kIsOpen;
  trail_.resize(size);
}

bool HintFinder::apply(Ref ref) {
  const Clause clause = clauses_[ref].literals();
  size_t unfalsified = 0;
  uint32_t sum = 0;
  for (const Lit lit : clause) {
    const uint32_t counts = values_[lit] != kIsFalse ? 1 : 0;
    unfalsified += counts;
    sum += counts * lit.index();
  }
  if (const Lit only = Lit::from_index(sum); unfalsified == 1 && values_[only] == kIsOpen)
    assign(only, ref);
  return unfalsified == 0;
}

HintFinder::Ref HintFinder::settle(Ref newest) {
  const size_t before = trail_.size();
  if (apply(newest)) return newest;
  if (trail_.size() == before) return kNone;
  // Watches are chosen under closed facts, so that the new one is propagated like any other.
  const Lit fact = trail_.back();
  undo(before);
  watch_new_clauses();
  assign(fact, newest);
  return propagate(before);
}

void HintFinder::watch_new_clauses() {
  // Of the false literals the latest is best: it is the first to be open again on the way back.
  const auto merit = [&](Lit lit) {
    return values_[lit] != kIsFalse ? UINT32_MAX : vars_[lit.var()].position;
  };
  for (; unwatched_ < clauses_.end(); unwatched_ = clauses_.next(unwatched_)) {
    LiveClauses::Entry& entry = clauses_[unwatched_];
    if (entry.dead || entry.size < 2) continue;
    const std::span<Lit> literals = entry.literals();
    for (const size_t place : {0, 1}) {
      if (values_[literals[place]] == kIsFalse)
        std::swap(literals[place], *std::ranges::max_element(literals.subspan(place), {}, merit));
    }
    watches_[literals[0]].push_back({literals[1], unwatched_});
    watches_[literals[1]].push_back({literals[0], unwatched_});
    work_ += 2;
  }
}

HintFinder::Ref HintFinder::propagate(size_t from) {
  constexpr size_t kLongList = 1024;
  constexpr size_t kFirstPiece = 8;
  const auto is_later = [](const Piece& one, const Piece& other) { return one.due > other.due; };
  postponed_.clear();
  for (size_t next = from; next < trail_.size() || !postponed_.empty();) {
    Piece piece;
    if (!postponed_.empty() && (next == trail_.size() || postponed_.front().due <= work_)) {
      std::ranges::pop_heap(postponed_, is_later);
      piece = postponed_.back();
      postponed_.pop_back();
    } else {
      piece.falsified = ~trail_[next++];
      piece.length = watches_[piece.falsified].size() <= kLongList ? kLongList : kFirstPiece;
    }
    if (const Ref conflict = visit(piece); conflict != kNone) return conflict;
    if (piece.start == watches_[piece.falsified].size()) continue;
    piece.length *= 2;
    piece.due = work_ + piece.length;
    postponed_.push_back(piece);
    std::ranges::push_heap(postponed_, is_later);
  }
  return kNone;
}

HintFinder::Ref HintFinder::visit(Piece& piece) {
  const Lit falsified = piece.falsified;
  std::vector<Watch>& watches = watches_[falsified];
  const std::span<Watch> part =
      std::span(watches).subspan(piece.start, std::min(piece.length, watches.size() - piece.start));
  work_ += 1 + part.size();
  Ref conflict = kNone;
  auto kept = part.begin();
  auto next = kept;
  while (next != part.end() && conflict == kNone) {
    const Watch watch = *kept++ = *next++;
    if (values_[watch.blocker] == kIsTrue) continue;
    LiveClauses::Entry& entry = clauses_[watch.ref];
    if (entry.dead) {
      --kept;
      continue;
    }
    const std::span<Lit> literals = entry.literals();
    const Lit other = literals[0] == falsified ? literals[1] : literals[0];
    if (values_[other] == kIsTrue) {
      kept[-1].blocker = other;
      continue;
    }
    const auto spare = std::find_if(literals.begin() + 2, literals.end(),
                                    [&](Lit lit) { return values_[lit] != kIsFalse; });
    if (spare != literals.end()) {
      literals[0] = other;
      literals[1] = std::exchange(*spare, falsified);
      watches_[literals[1]].push_back({other, watch.ref});
      --kept;
    } else if (values_[other] == kIsOpen) {
      assign(other, watch.ref);
    } else {
      conflict = watch.ref;
    }
  }
  // The last entries close the gap, since the rest of the list may be long.
  const auto gap = static_cast<size_t>(next - kept);
  piece.start += static_cast<size_t>(kept - part.begin());
  const size_t moved = std::min(gap, watches.size() - piece.start - gap);
  std::ranges::copy(std::span(watches).last(moved), kept);
  watches.resize(watches.size() - gap);
  return conflict;
}

const HintFinder::Chain* HintFinder::prove(Clause lemma) {
  chain_.units.clear();
  chain_.clauses.clear();
  for (const Lit lit : lemma) {
    if (values_[lit] != kIsTrue) continue;
    chain_.units.push_back(lit);
    return &chain_;
  }
  const size_t facts = trail_.size();
  watch_new_clauses();
  for (const Lit lit : lemma) {
    if (values_[lit] == kIsOpen) assign(~lit, kNone);
  }
  const Ref conflict = propagate(facts);
  if (conflict != kNone) trace(conflict, lemma, facts);
  undo(facts);
  return conflict != kNone ? &chain_ : nullptr;
}

void HintFinder::trace(Ref conflict, Clause lemma, size_t facts) {
  // The literals of the lemma need no cause, even those that are false by a fact.
  for (const Lit lit : lemma) seen_[lit.var()] = 1;
  const auto take = [&](Ref ref) {
    chain_.clauses.push_back(ref);
    for (const Lit lit : clauses_[ref].literals()) {
      if (std::exchange(seen_[lit.var()], 1) == 0 && vars_[lit.var()].position < facts)
        chain_.units.push_back(~lit);
    }
  };
  take(conflict);
  for (size_t position = trail_.size(); position-- > facts;) {
    const Var var = trail_[position].var();
    if (seen_[var] != 0 && vars_[var].reason != kNone) take(vars_[var].reason);
    seen_[var] = 0;
  }
  for (const Lit lit : lemma) seen_[lit.var()] = 0;
  for (const Lit lit : chain_.units) seen_[lit.var()] = 0;
  std::ranges::reverse(chain_.clauses);
}

void HintFinder::tidy() {
  // The cost is a pass over all clauses and variables, so the dead must be a good part of that.
  if (3 * clauses_.dead_words() < clauses_.end() + vars_.size()) return;
  clauses_.compact();
  for (uint32_t index = 0; index < 2 * vars_.size(); ++index)
    watches_[Lit::from_index(index)].clear();
  unwatched_ = 0;
  work_ += clauses_.end() / 4 + vars_.size();
}

}  // namespace posse
