#include "proof/lrat/pruner.hpp"

#include <algorithm>
#include <stdexcept>

#include "base/distinct.hpp"

namespace posse {
namespace {

/// In memory accesses: a few milliseconds, after which the rank looks for messages.
constexpr uint64_t kWorkAtOnce = 300'000;
constexpr uint64_t kWorkPerStep = 10;
constexpr size_t kOutputBytes = size_t{1} << 17;

/// Most steps that end a clause's life need only this, which is much cheaper than loading them. If
/// the step repeats a literal or is a tautology, no live clause has this key.
ClauseKey key_as_logged(const LoggedStep& step) {
  uint64_t hash = 0;
  for (const char* next = step.literal_bytes.begin(); next != step.literal_bytes.end();)
    hash += hash_of(std::array{literal_of_code(read_code(next))});
  return key_of_hash(hash);
}

[[noreturn]] void fail_pruning(const std::string& what, Clause clause) {
  std::string text = "internal error: " + what;
  for (const Lit lit : clause) text.append(" ").append(std::to_string(lit.dimacs()));
  throw std::runtime_error(text);
}

}  // namespace

Pruner::Pruner(const Formula& formula, ProofLog& log, ProofLog& pruned, bool in_parts)
    : formula_(formula),
      log_(log),
      pruned_(pruned),
      in_parts_(in_parts),
      marks_(formula.variables()) {
  finder_.grow(formula.variables());
}

bool Pruner::take_segment(std::optional<ProofSegment> segment) {
  if (!log_.fault().empty()) throw std::runtime_error(log_.fault());
  if (!segment) return false;
  segment_ = std::move(*segment);
  split_steps(segment_.steps, steps_);
  return true;
}

bool Pruner::load() {
  const Var known = numbers_.variables();
  const bool tautology = !numbers_.translate(outer_, inner_);
  if (const Var variables = numbers_.variables(); variables > known) {
    used_with_.resize(2 * size_t{variables - formula_.variables()});
    marks_.resize(variables);
    finder_.grow(variables);
  }
  if (inner_.size() < outer_.size()) {
    outer_.clear();
    for (const Lit lit : inner_) outer_.push_back(numbers_.outer(lit));
  }
  key_ = key_of(outer_);
  work_ += kWorkPerStep + inner_.size();
  return !tautology;
}

bool Pruner::load(const LoggedStep& step) {
  step.read_clause(outer_);
  // A fact stays for good, so the deletion of a unit is passed over.
  return load() && (!step.deletion || inner_.size() > 1);
}

bool Pruner::read_forwards() {
  for (const uint64_t limit = work() + kWorkAtOnce; conflict_ == LiveClauses::kNone;) {
    if (work() >= limit) return false;
    if (loaded_inputs_ < formula_.size()) {
      const Clause clause = formula_[loaded_inputs_++];
      outer_.assign(clause.begin(), clause.end());
      if (load()) add_and_settle();
    } else if (done_in_segment_ < steps_.size()) {
      redo(steps_[done_in_segment_++]);
    } else if (take_segment(log_.next_segment())) {
      done_in_segment_ = 0;
    } else {
      break;
    }
  }
  if (conflict_ != LiveClauses::kNone) final_round_ = segment_.round;
  // The way back begins in the segment at hand, so reading goes on before it.
  if (!steps_.empty()) log_.previous_segment();
  return true;
}

void Pruner::redo(const LoggedStep& step) {
  ++step_;
  work_ += kWorkPerStep;
  const bool deletes_no_unit = step.deletion && step.literal_bytes.size() > kLongestCode;
  if (deletes_no_unit) key_ = key_as_logged(step);
  if ((!deletes_no_unit || clauses_.find(key_) == nullptr) && !load(step)) return;
  if (!step.deletion) {
    if (inner_.empty()) fail_pruning("the empty clause does not follow", {});
    return add_and_settle();
  }
  if (clauses_.find(key_) == nullptr) return idle_deletions_.push_back(step_);
  clauses_.remove(key_);
  finder_.tidy();
}

void Pruner::add_and_settle() {
  const Ref ref = clauses_.add(key_, inner_);
  if (ref == LiveClauses::kNone) return;
  conflict_ = finder_.settle(ref);
  for (const Lit fact : finder_.facts().subspan(facts_.size())) {
    const LiveClauses::Entry& reason = clauses_[finder_.reason_of(fact)];
    const bool implied = reason.size > 1;
    facts_.push_back({step_, implied ? reason.key() : kNoKey});
    if (implied) clauses_.add(key_of_unit(fact), std::array{fact});
  }
}

void Pruner::conclude() {
  assert(conflict_ != LiveClauses::kNone);
  use_with_its_units(conflict_, std::nullopt);
  emit({}, 0);
  output_.closing = true;
}

void Pruner::lend(const ProofNeed& need) {
  const LiveClauses::Listing* listing = clauses_.find(need.key);
  if (listing == nullptr) fail_pruning("a shared clause is not in its rank's log", {});
  clauses_[listing->ref].borrowers += need.holders;
  list_as_partner(need.key, listing->ref);
  if (in_parts_) lent_.push_back(need);
}

bool Pruner::undo_from(uint64_t round) {
  output_.round = round;
  for (const ProofNeed& need : std::exchange(lent_, {})) {
    needed_.hints.assign(1, need.key);
    emit({}, need.holders, NeededStep::Kind::Lent);
  }
  for (const uint64_t limit = work() + kWorkAtOnce; step_ > 0;) {
    if (work() >= limit) return false;
    if (done_in_segment_ == 0) {
      if (!take_segment(log_.previous_segment())) fail_pruning("a log has lost its start", {});
      done_in_segment_ = steps_.size();
    }
    if (segment_.round < round) break;
    undo(steps_[--done_in_segment_]);
    --step_;
  }
  if (round == 0) undo_facts();
  flush();
  return true;
}

void Pruner::undo(const LoggedStep& step) {
  undo_facts();
  work_ += kWorkPerStep;
  if (!step.deletion) key_ = key_as_logged(step);
  const LiveClauses::Listing* listing = step.deletion ? nullptr : clauses_.find(key_);
  const bool is_idle =
      listing != nullptr && !listing->used && clauses_[listing->ref].borrowers == 0;
  if (!is_idle && !load(step)) return;
  if (step.deletion) {
    if (!idle_deletions_.empty() && idle_deletions_.back() == step_)
      idle_deletions_.pop_back();
    else
      clauses_.add(key_, inner_);
    return;
  }
  if (const uint32_t holders = clauses_.remove(key_); holders > 0 && step.origin) {
    needs_.push_back({key_, *step.origin, holders});
    needed_.origin = *step.origin;
    if (in_parts_) emit(outer_, holders, NeededStep::Kind::Imported);
  } else if (holders > 0) {
    derive(step);
    emit(outer_, holders);
  }
  finder_.tidy();
}

void Pruner::undo_facts() {
  for (; !facts_.empty() && facts_.back().step == step_; facts_.pop_back()) {
    const Lit fact = finder_.facts().back();
    finder_.drop_last_fact();
    if (facts_.back().reason == kNoKey) continue;
    const std::array clause{numbers_.outer(fact)};
    const uint32_t holders = clauses_.remove(key_of(clause));
    if (holders == 0) continue;
    use_with_its_units(clauses_.find(facts_.back().reason)->ref, fact);
    emit(clause, holders);
  }
}

void Pruner::derive(const LoggedStep& step) {
  if (take_hints(step)) return;
  needed_.hints.clear();
  if (const HintFinder::Chain* chain = finder_.prove(inner_))
    use(*chain);
  else
    derive_as_rat();
}

bool Pruner::take_hints(const LoggedStep& step) {
  std::vector<ClauseKey>& keys = needed_.hints;
  if (!step.hints) return false;
  log_.read_hints(*step.hints, keys);
  for (ClauseKey& key : keys) key = key_of_hash(key);
  if (keys.size() < 2 || keys[0] != key_) return false;
  keys.erase(keys.begin());
  work_ += keys.size();
  hinted_.resize(keys.size());
  for (size_t i = 0; i < std::min(kKeysAhead, keys.size()); ++i) clauses_.prefetch(keys[i]);
  for (size_t i = 0; i < keys.size(); ++i) {
    if (i + kKeysAhead < keys.size()) clauses_.prefetch(keys[i + kKeysAhead]);
    hinted_[i] = clauses_.find(keys[i]);
    if (hinted_[i] == nullptr) return false;
  }
  for (size_t i = 0; i < keys.size(); ++i) {
    if (!hinted_[i]->used) note_last_use(keys[i], *hinted_[i]);
  }
  return true;
}

/// Another log has the pivot's variable only from a checkpoint, and so in later rounds. So the
/// partners that the final proof has at this step are the live clauses that are used here or lent.
/// A chain adds none, since they are all true in it.
void Pruner::derive_as_rat() {
  if (inner_[0].var() < formula_.variables()) fail_pruning("this clause does not follow:", outer_);
  const Lit opposite = ~inner_[0];
  std::vector<ClauseKey>& used = used_with_[opposite.index() - 2 * formula_.variables()];
  drop_dead(used);
  std::vector<Lit> resolvent;
  for (const ClauseKey key : std::vector(used)) {
    needed_.hints.insert(needed_.hints.end(), {NeededStep::kPartner, key});
    resolvent = inner_;
    for (const Lit lit : clauses_[clauses_.find(key)->ref].literals()) {
      if (lit != opposite) resolvent.push_back(lit);
    }
    for (const Lit lit : resolvent) marks_[lit] = 1;
    const bool tautology = std::ranges::any_of(resolvent, [&](Lit lit) { return marks_[~lit]; });
    for (const Lit lit : resolvent) marks_[lit] = 0;
    work_ += kWorkPerStep + resolvent.size();
    if (tautology) continue;
    const HintFinder::Chain* chain = finder_.prove(resolvent);
    if (chain == nullptr) fail_pruning("this definition is not RAT:", outer_);
    use(*chain);
  }
}

void Pruner::use_with_its_units(Ref ref, std::optional<Lit> implied) {
  for (const Lit lit : clauses_[ref].literals()) {
    if (lit != implied) use(key_of_unit(~lit));
  }
  use(clauses_[ref].key());
}

void Pruner::use(const HintFinder::Chain& chain) {
  for (const Lit fact : chain.units) use(key_of_unit(fact));
  for (const Ref ref : chain.clauses) use(clauses_[ref].key());
}

void Pruner::use(ClauseKey key) {
  needed_.hints.push_back(key);
  LiveClauses::Listing* listing = clauses_.find(key);
  assert(listing != nullptr);
  if (!listing->used) note_last_use(key, *listing);
}

void Pruner::note_last_use(ClauseKey key, LiveClauses::Listing& listing) {
  listing.used = true;
  needed_.released.push_back(key);
  list_as_partner(key, listing.ref);
}

void Pruner::list_as_partner(ClauseKey key, Ref ref) {
  if (used_with_.empty()) return;
  for (const Lit lit : clauses_[ref].literals()) {
    if (lit.var() < formula_.variables()) continue;
    std::vector<ClauseKey>& used = used_with_[lit.index() - 2 * formula_.variables()];
    if (used.size() == used.capacity()) {
      drop_dead(used);
      used.reserve(2 * used.size());
    }
    used.push_back(key);
  }
}

/// A clause that dies and is made again is listed again, so this also drops repetitions.
void Pruner::drop_dead(std::vector<ClauseKey>& keys) {
  std::erase_if(keys, [&](ClauseKey key) {
    const LiveClauses::Listing* listing = clauses_.find(key);
    return listing == nullptr || (!listing->used && clauses_[listing->ref].borrowers == 0);
  });
  sort_distinct(keys);
}

void Pruner::emit(Clause clause, uint32_t holders, NeededStep::Kind kind) {
  needed_.kind = kind;
  needed_.clause.assign(clause.begin(), clause.end());
  needed_.holders = holders;
  output_starts_.push_back(output_.steps.size());
  needed_.append_to(output_.steps);
  needed_.hints.clear();
  needed_.released.clear();
  if (!clause.empty() && output_.steps.size() >= kOutputBytes) flush();
}

void Pruner::flush() {
  if (output_starts_.empty()) return;
  ProofSegment segment{output_.round, std::exchange(output_.closing, false), {}};
  segment.steps.reserve(output_.steps.size());
  for (; !output_starts_.empty(); output_starts_.pop_back()) {
    segment.steps.append(output_.steps, output_starts_.back());
    output_.steps.resize(output_starts_.back());
  }
  pruned_.put(segment);
  if (!pruned_.fault().empty()) throw std::runtime_error(pruned_.fault());
}

}  // namespace posse
