// An engine's ends of the clause exchange. Every clause that passes follows from the input, and has
// only the input's variables, under their own numbers.
#pragma once

#include <algorithm>
#include <cassert>

#include "engine/clause_tray.hpp"
#include "proof/log.hpp"

namespace posse {

/// Literals that one engine may export between two collections, unless it asks for more.
constexpr size_t kEngineExportBudget = 240;
/// Literals that wait for one engine to import them.
constexpr size_t kImportBudget = 20'000;
constexpr size_t kLongestShared = 40;

/// To the engine: what the others have learned.
class ClausesIn {
 public:
  explicit ClausesIn(ClauseTray& tray) : tray_(tray) {}

  bool empty() const { return tray_.empty(); }
  /// All that waits, shortest first.
  ClauseList take() { return tray_.take(); }

 private:
  ClauseTray& tray_;
};

/// From the engine: what it offers to the others.
class ClausesOut {
 public:
  ClausesOut(ClauseTray& tray, Var variables, ProofLog* proof)
      : tray_(tray), variables_(variables), proof_(proof) {}

  /// A longer clause would be dropped.
  size_t longest_wanted() const { return tray_.longest_wanted(); }
  /// Whether the rank has taken all that was offered.
  bool collected() const { return tray_.empty(); }
  void set_budget(size_t literals) { tray_.set_budget(literals); }

  /// `clause` must follow by unit propagation from the proof so far. A copy is logged that is never
  /// deleted, since the engines that import it rely on it.
  void share(Clause clause) {
    assert(std::ranges::all_of(clause, [&](Lit lit) { return lit.var() < variables_; }));
    if (!tray_.wants(clause.size())) return;
    if (proof_ != nullptr) proof_->add(clause);
    tray_.add(clause);
  }
  /// For a clause of which the engine has logged such a copy itself.
  void share_logged(Clause clause) { tray_.add(clause); }

 private:
  ClauseTray& tray_;
  [[maybe_unused]] Var variables_;
  ProofLog* proof_;
};

}  // namespace posse
