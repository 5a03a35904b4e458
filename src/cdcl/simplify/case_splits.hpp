#pragma once

#include "cdcl/state/database.hpp"

namespace posse::cdcl {

/// Proves clauses that follow by unit propagation only once a few variables, those of `cases`, have
/// values. Without a proof it does nothing.
class CaseSplits {
 public:
  explicit CaseSplits(Database& db) : db_(db) {}

  /// Logs lemmas, after which `clause` follows by unit propagation.
  void prepare(Clause clause, Clause cases) {
    if (!db_.proof.is_on()) return;
    clause_.assign(clause.begin(), clause.end());
    split(cases);
  }
  /// Logs the lemma that `cube` implies `lit`, which may share a variable with it.
  void keep_row(Clause cube, Lit lit, Clause cases) {
    if (!db_.proof.is_on() || std::ranges::find(cube, lit) != cube.end()) return;
    clause_ = negation(cube);
    if (!mentions(lit)) clause_.push_back(lit);
    split(cases);
    log();
  }
  /// Takes all lemmas out of the proof.
  void retract() {
    for (const Clause lemma : lemmas_) {
      if (!db_.refuted) db_.proof.remove(lemma);
    }
    lemmas_.clear();
  }

 private:
  bool mentions(Lit lit) const {
    return std::ranges::find(clause_, lit.var(), &Lit::var) != clause_.end();
  }

  void split(Clause cases, size_t next = 0) {
    if (next >= cases.size()) return;
    if (mentions(cases[next])) return split(cases, next + 1);
    // The lemma forces the first variable one way, and the second split covers that case.
    clause_.push_back(cases[next]);
    split(cases, next + 1);
    log();
    clause_.back() = ~cases[next];
    split(cases, next + 1);
    clause_.pop_back();
  }
  void log() {
    db_.proof.add(clause_);
    lemmas_.add(clause_);
  }

  Database& db_;
  std::vector<Lit> clause_;
  ClauseList lemmas_;
};

}  // namespace posse::cdcl
