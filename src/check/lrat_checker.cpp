#include "check/lrat_checker.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/distinct.hpp"

namespace posse {
namespace {

/// Takes the positive hints from the front.
std::span<const int64_t> take_chain(std::span<const int64_t>& hints) {
  size_t size = 0;
  while (size < hints.size() && hints[size] > 0) ++size;
  return std::exchange(hints, hints.subspan(size)).first(size);
}

}  // namespace

void LratChecker::assume(int64_t id, Clause clause) {
  load(id, clause);
  store();
}

bool LratChecker::add(int64_t id, Clause clause, std::span<const int64_t> hints) {
  for (const int64_t hint : hints) clauses_.prefetch(hint);
  load(id, clause);
  const bool is_rup = falsify(lemma_) || propagate(take_chain(hints));
  if (!is_rup) check_rat(hints);
  undo(0);
  store();
  return !is_rup;
}

void LratChecker::remove(int64_t id) {
  const std::vector<Lit>* clause = clauses_.find(id);
  if (clause == nullptr) return;
  for (const Lit lit : *clause) --occurrences_[lit];
  clauses_.erase(id);
}

void LratChecker::remove_all() {
  std::exchange(clauses_, {}).for_each([&](int64_t /*id*/, Clause clause) {
    for (const Lit lit : clause) --occurrences_[lit];
  });
}

std::vector<Lit> LratChecker::literals_of(int64_t id) {
  const std::vector<Lit>* stored = clauses_.find(id);
  if (stored == nullptr) throw WrongStep{fmt::format("clause {} was deleted or never added", id)};
  std::vector<Lit> clause = *stored;
  for (Lit& lit : clause) lit = numbers_.outer(lit);
  return clause;
}

void LratChecker::refuse(std::string_view cause) const {
  throw WrongStep{fmt::format("clause {} does not follow: {}", id_, cause)};
}

void LratChecker::load(int64_t id, Clause clause) {
  assert(id > 0);
  id_ = id;
  if (clauses_.find(id_) != nullptr) refuse("its number is in use");
  numbers_.translate(clause, lemma_);
  is_false_.resize(numbers_.variables());
  occurrences_.resize(numbers_.variables());
}

void LratChecker::store() {
  for (const Lit lit : lemma_) ++occurrences_[lit];
  clauses_[id_] = lemma_;
}

inline void LratChecker::make_false(Lit lit) {
  if (std::exchange(is_false_[lit], 1) == 0) falsified_.push_back(lit);
}

void LratChecker::undo(size_t size) {
  for (const Lit lit : std::span(falsified_).subspan(size)) is_false_[lit] = 0;
  falsified_.resize(size);
}

bool LratChecker::falsify(Clause clause, std::optional<Lit> skipped) {
  for (const Lit lit : clause) {
    if (lit == skipped) continue;
    if (is_false_[~lit] != 0) return true;
    make_false(lit);
  }
  return false;
}

inline Clause LratChecker::named(int64_t id) {
  const std::vector<Lit>* clause = clauses_.find(id);
  if (clause == nullptr) refuse(fmt::format("its hint {} was deleted or never added", id));
  return *clause;
}

bool LratChecker::propagate(std::span<const int64_t> chain) {
  for (const int64_t id : chain) {
    size_t open = 0;
    Lit last;
    for (const Lit lit : named(id)) {
      const bool is_open = is_false_[lit] == 0;
      open += is_open ? 1 : 0;
      last = is_open ? lit : last;
    }
    if (open == 0) return true;
    if (open > 1) refuse(fmt::format("its hint {} is neither unit nor false", id));
    make_false(~last);
  }
  return false;
}

/// Each clause with the opposite of the first literal is a partner. The resolvent with it must be
/// true as it stands, or follow by the chain after the partner's negated number.
void LratChecker::check_rat(std::span<const int64_t> hints) {
  if (lemma_.empty()) refuse("its hints reach no conflict");
  const Lit opposite = ~lemma_[0];
  const size_t assumed = falsified_.size();
  const auto is_partner = [&](Clause clause) { return std::ranges::count(clause, opposite) > 0; };
  partners_.clear();
  while (!hints.empty()) {
    const int64_t id = -hints[0];
    hints = hints.subspan(1);
    const std::span<const int64_t> chain = take_chain(hints);
    const Clause partner = named(id);
    if (!is_partner(partner)) continue;
    if (!falsify(partner, opposite) && !propagate(chain))
      refuse(fmt::format("its hints reach no conflict for the resolvent with clause {}", id));
    undo(assumed);
    partners_.push_back(id);
  }
  sort_distinct(partners_);
  if (partners_.size() == occurrences_[opposite]) return;

  std::optional<int64_t> missed;
  clauses_.for_each([&](int64_t id, Clause clause) {
    if (!is_partner(clause) || std::ranges::binary_search(partners_, id)) return;
    if (!falsify(clause, opposite)) missed = std::min(missed.value_or(id), id);
    undo(assumed);
  });
  if (missed)
    refuse(fmt::format("its hints reach no conflict, and as RAT they omit clause {}", *missed));
}

}  // namespace posse
