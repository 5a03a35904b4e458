// Checks LRAT, in which each added clause names the clauses that prove it. So there is no search:
// with the clause negated, each hint must be unit in turn, and the last one false.

#include "check/checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "base/distinct.hpp"
#include "base/key_table.hpp"
#include "cnf/clause_renumbering.hpp"

namespace posse {
namespace {

class LratChecker {
 public:
  LratChecker(const Formula& formula, const ProofReader& reader)
      : reader_(reader),
        numbers_(formula.variables()),
        is_false_(formula.variables()),
        occurrences_(formula.variables()) {
    int64_t id = 0;
    for (const Clause clause : formula) {
      load(clause);
      store(++id);
    }
  }

  void add(const ProofStep& step) {
    id_ = step.id;
    if (clauses_.find(id_) != nullptr) refuse("its number is in use");
    load(step.clause);
    std::span<const int64_t> hints = step.ids;
    for (const int64_t hint : hints) clauses_.prefetch(hint);
    if (!falsify(lemma_) && !propagate(take_chain(hints))) check_rat(hints);
    undo(0);
    store(id_);
  }

  /// To delete a clause that is not there does no harm.
  void remove(int64_t id) {
    const std::vector<Lit>* clause = clauses_.find(id);
    if (clause == nullptr) return;
    for (const Lit lit : *clause) --occurrences_[lit];
    clauses_.erase(id);
  }

 private:
  [[noreturn]] void refuse(std::string_view cause) const {
    reader_.fail(fmt::format("clause {} does not follow: {}", id_, cause));
  }

  /// Makes it the lemma, without repeated literals.
  void load(Clause clause) {
    numbers_.translate(clause, lemma_);
    is_false_.resize(numbers_.variables());
    occurrences_.resize(numbers_.variables());
  }

  void store(int64_t id) {
    for (const Lit lit : lemma_) ++occurrences_[lit];
    clauses_[id] = lemma_;
  }

  void make_false(Lit lit) {
    if (std::exchange(is_false_[lit], 1) == 0) falsified_.push_back(lit);
  }

  void undo(size_t size) {
    for (const Lit lit : std::span(falsified_).subspan(size)) is_false_[lit] = 0;
    falsified_.resize(size);
  }

  /// Makes each literal but `skipped` false. True if one of them is true already.
  bool falsify(Clause clause, std::optional<Lit> skipped = std::nullopt) {
    for (const Lit lit : clause) {
      if (lit == skipped) continue;
      if (is_false_[~lit] != 0) return true;
      make_false(lit);
    }
    return false;
  }

  /// Takes the positive hints from the front.
  static std::span<const int64_t> take_chain(std::span<const int64_t>& hints) {
    size_t size = 0;
    while (size < hints.size() && hints[size] > 0) ++size;
    return std::exchange(hints, hints.subspan(size)).first(size);
  }

  Clause named(int64_t id) {
    const std::vector<Lit>* clause = clauses_.find(id);
    if (clause == nullptr) refuse(fmt::format("its hint {} was deleted or never added", id));
    return *clause;
  }

  /// True if the chain reaches a false clause.
  bool propagate(std::span<const int64_t> chain) {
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
  void check_rat(std::span<const int64_t> hints) {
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

  const ProofReader& reader_;
  ClauseRenumbering numbers_;
  KeyTable<std::vector<Lit>, int64_t> clauses_;  // by number, which may have any gaps
  LitMap<uint8_t> is_false_;
  LitMap<uint64_t> occurrences_;  // in live clauses
  std::vector<Lit> falsified_;
  int64_t id_ = 0;
  std::vector<Lit> lemma_;
  std::vector<int64_t> partners_;
};

}  // namespace

uint64_t check_lrat(const Formula& formula, ProofReader& reader) {
  if (formula.has_empty_clause()) return 0;
  LratChecker checker(formula, reader);
  uint64_t additions = 0;
  for (ProofStep step; reader.next(step);) {
    if (step.deletion) {
      for (const int64_t id : step.ids) checker.remove(id);
      continue;
    }
    checker.add(step);
    ++additions;
    if (step.clause.empty()) return additions;
  }
  reader.fail("the proof ends without the empty clause");
}

}  // namespace posse
