#include "searches/structure/symmetry/cut_proof.hpp"

#include <numeric>

namespace posse::symmetry {

class CutProof::Replay {
 public:
  Replay(CutProof& proof, const Remainder& rest, const Needs& needs)
      : proof_(proof), derivation_(proof.derivation_), rest_(rest), needs_(needs) {}

  void fix_until(Time end) {
    while (time_ < end) {
      const auto [lit, cause] = rest_.trail()[time_];
      const bool is_needed = needs_.has(lit, moment_);
      ++time_;
      ++moment_;
      if (is_needed && cause == Remainder::Cause::Implied) derivation_.add({proof_.copy_of(lit)});
      if (is_needed && cause == Remainder::Cause::Chosen) choose(lit);
    }
  }

  bool apply(const Cut& cut, uint64_t most_lemmas) {
    assert(time_ == cut.time && cut.symmetries.size() == cut.followers.size());
    const Needs::Moment end = moment_ + cut.followers.size();
    ClauseList made;
    for (size_t i = 0; i < cut.followers.size(); ++i) {
      ++moment_;
      if (needs_.has(cut.leader, end) && needs_.has(cut.followers[i], end)) lead(cut, i, made);
      if (derivation_.lemmas() > most_lemmas) return false;
    }
    return true;
  }

 private:
  static constexpr Time kGiven = UINT32_MAX;

  /// The clauses with its negation are satisfied by the leader of the last cut, if there are any.
  void choose(Lit lit) {
    touch(~lit, rest_.clauses());
    proof_.copies_[lit.var()] = derivation_.define_constant(lit.positive());
    restate(std::nullopt);
  }

  /// Adds to `made` that the follower with this `index` implies the leader.
  void lead(const Cut& cut, size_t index, ClauseList& made) {
    const Lit applies = proof_.copy_of(cut.followers[index]);
    for (const Clause clause : made) derivation_.retire(proof_.copy_of(clause));
    std::vector<std::pair<Var, Var>> copies;
    for (const auto& [var, image] : cut.symmetries[index]) {
      const Lit lit(var, true);
      if (!needs_.has(lit, moment_)) continue;
      touch(lit, cut.clauses);
      touch(~lit, cut.clauses);
      copies.emplace_back(
          var,
          derivation_.define_choice(applies, proof_.copy_of(image), proof_.copy_of(lit)).var());
    }
    for (const auto& [var, copy] : copies) proof_.copies_[var] = copy;
    // Where the symmetry applies, the leader is true. Elsewhere the earlier ones hold as they did.
    made.add({cut.leader, ~cut.followers[index]});
    for (const Clause clause : made) derivation_.add(proof_.copy_of(clause));
    restate(applies);
  }

  /// Notes the needed clauses with `lit` among the first `clauses`, before it gets a new copy.
  void touch(Lit lit, uint32_t clauses) {
    rest_.for_each_clause(lit, time_, [&](uint32_t id) {
      if (id >= clauses || is_touched_[id] != 0 || !needs_.has_clause(id, moment_)) return;
      is_touched_[id] = 1;
      touched_.push_back(id);
      if (stated_at_[id] != kGiven) derivation_.retire(statement(id, stated_at_[id]));
    });
  }

  void restate(std::optional<Lit> split) {
    for (const uint32_t id : touched_) {
      if (split)
        derivation_.add_by_cases(statement(id, time_), *split);
      else
        derivation_.add(statement(id, time_));
      stated_at_[id] = time_;
      is_touched_[id] = 0;
    }
    touched_.clear();
    derivation_.sweep();
  }

  /// Valid until the next call.
  Clause statement(uint32_t id, Time time) {
    literals_.clear();
    rest_.for_each_open(id, time, [&](Lit lit) { literals_.push_back(proof_.copy_of(lit)); });
    return literals_;
  }

  CutProof& proof_;
  Derivation& derivation_;
  const Remainder& rest_;
  const Needs& needs_;
  Time time_ = 0;
  Needs::Moment moment_ = 0;
  /// By clause: the time whose open literals its latest statement has. A given one is not deleted.
  std::vector<Time> stated_at_ = std::vector<Time>(rest_.clauses(), kGiven);
  std::vector<uint8_t> is_touched_ = std::vector<uint8_t>(rest_.clauses());
  std::vector<uint32_t> touched_;
  std::vector<Lit> literals_;
};

CutProof::CutProof(ProofLog* log, Var variables, Meter& meter)
    : log_(log), derivation_(log, variables, meter), copies_(variables) {
  std::iota(copies_.begin(), copies_.end(), 0);
}

bool CutProof::derive(const Remainder& rest, std::span<const Cut> cuts, Time end,
                      const Needs& needs, uint64_t most_lemmas) {
  Replay replay(*this, rest, needs);
  for (const Cut& cut : cuts) {
    replay.fix_until(cut.time);
    if (!replay.apply(cut, most_lemmas)) return false;
  }
  replay.fix_until(end);
  return true;
}

void CutProof::add(Clause clause, const ClauseList& /*antecedents*/) { log_->add(copy_of(clause)); }

void CutProof::remove(Clause clause) { log_->remove(copy_of(clause)); }

Var CutProof::new_variable() { return log_->new_variable(static_cast<Var>(copies_.size())); }

Lit CutProof::copy_of(Lit lit) const {
  return lit.var() < copies_.size() ? Lit(copies_[lit.var()], lit.positive()) : lit;
}

Clause CutProof::copy_of(Clause clause) {
  literals_.clear();
  for (const Lit lit : clause) literals_.push_back(copy_of(lit));
  return literals_;
}

}  // namespace posse::symmetry
