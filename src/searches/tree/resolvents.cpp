#include "searches/tree/resolvents.hpp"

#include <algorithm>
#include <array>
#include <optional>

namespace posse {
namespace {

/// A clause of one to three literals.
struct Short {
  std::array<Lit, 3> lits;
  uint8_t size = 0;
  bool alive = true;

  Clause clause() const { return {lits.data(), size}; }
  bool has(Lit lit) const { return std::ranges::find(clause(), lit) != clause().end(); }
  bool subsumes(const Short& other) const {
    return std::ranges::all_of(clause(), [&](Lit lit) { return other.has(lit); });
  }
};

std::optional<Short> resolve(const Short& first, const Short& second, Lit pivot) {
  const int longest =
      first.size == 3 && second.size == 3 ? 3 : std::max(first.size, second.size) - 1;
  Short result;
  for (const Lit lit : first.clause()) {
    if (lit != pivot) result.lits[result.size++] = lit;
  }
  for (const Lit lit : second.clause()) {
    if (lit == ~pivot || result.has(lit)) continue;
    if (result.has(~lit) || result.size == 3) return std::nullopt;
    result.lits[result.size++] = lit;
  }
  if (result.size == 0 || result.size > longest) return std::nullopt;
  return result;
}

class Saturation {
 public:
  Saturation(const Formula& formula, Meter& meter, ProofLog* proof)
      : meter_(meter),
        proof_(proof),
        deadline_(meter.spent() + 20'000'000 + 300 * formula.literals().size()),
        most_(10 * size_t{formula.size()}),
        with_(formula.variables()) {
    for (const Clause clause : formula) {
      if (clause.empty() || clause.size() > 3) continue;
      Short stored;
      for (const Lit lit : clause) stored.lits[stored.size++] = lit;
      store(stored);
    }
  }

  void run() {
    for (uint32_t i = 0; i < clauses_.size() && clauses_.size() < most_ && in_time(); ++i) {
      const Short current = clauses_[i];
      for (const Lit pivot : current.clause()) resolve_with_earlier(i, pivot);
    }
  }

  void append_to(ClauseList& list) const {
    for (const Short& stored : clauses_) {
      if (stored.alive) list.add(stored.clause());
    }
  }

 private:
  bool in_time() const { return meter_.spent() < deadline_; }

  void resolve_with_earlier(uint32_t index, Lit pivot) {
    for (size_t k = 0; k < with_[~pivot].size() && clauses_[index].alive && in_time(); ++k) {
      const uint32_t other = with_[~pivot][k];
      if (other > index) return;
      meter_.spend(20);
      if (!clauses_[other].alive) continue;
      if (const auto resolvent = resolve(clauses_[index], clauses_[other], pivot)) add(*resolvent);
    }
  }

  void add(const Short& resolvent) {
    for (const Lit lit : resolvent.clause()) {
      meter_.spend(8 * with_[lit].size());
      for (const uint32_t i : with_[lit]) {
        if (clauses_[i].alive && clauses_[i].subsumes(resolvent)) return;
      }
    }
    for (const uint32_t i : with_[resolvent.lits[0]]) {
      if (resolvent.subsumes(clauses_[i])) clauses_[i].alive = false;
    }
    store(resolvent);
    if (proof_ != nullptr) proof_->add(resolvent.clause());
  }

  void store(const Short& clause) {
    for (const Lit lit : clause.clause())
      with_[lit].push_back(static_cast<uint32_t>(clauses_.size()));
    clauses_.push_back(clause);
  }

  Meter& meter_;
  ProofLog* proof_;
  Ticks deadline_;
  size_t most_;
  std::vector<Short> clauses_;
  LitMap<std::vector<uint32_t>> with_;
};

}  // namespace

Formula with_short_resolvents(const Formula& formula, Meter& meter, ProofLog* proof) {
  if (formula.shortest() > 3) return formula;
  Saturation saturation(formula, meter, proof);
  saturation.run();
  ClauseList clauses;
  saturation.append_to(clauses);
  for (const Clause clause : formula) {
    if (clause.empty() || clause.size() > 3) clauses.add(clause);
  }
  return {formula.variables(), std::move(clauses)};
}

}  // namespace posse
