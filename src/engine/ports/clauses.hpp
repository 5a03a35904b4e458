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
/// Literals that wait for one engine to import them, unless it asks for more.
constexpr size_t kImportBudget = 20'000;
constexpr size_t kLongestShared = 40;
/// Simplification finds equivalences in bursts. So many of their clauses wait for later rounds.
constexpr size_t kMostHeldBinaries = 100'000;

/// To the engine: what the others have learned.
class ClausesIn {
 public:
  explicit ClausesIn(ClauseTray& tray) : tray_(tray) {}

  bool empty() const { return tray_.empty(); }
  void set_budget(size_t literals) { tray_.set_budget(literals); }
  /// All that waits, shortest first.
  ClauseList take() { return tray_.take(); }

 private:
  ClauseTray& tray_;
};

/// From the engine: what it offers to the others.
class ClausesOut {
 public:
  /// A closed port, which drops every clause.
  ClausesOut() = default;
  ClausesOut(ClauseTray& tray, Var variables, ProofLog* proof)
      : tray_(&tray), variables_(variables), proof_(proof) {}

  bool is_open() const { return tray_ != nullptr; }
  /// A longer clause would be dropped.
  size_t longest_wanted() const { return is_open() ? tray_->longest_wanted() : 0; }
  /// Whether the rank has taken all that was offered.
  bool collected() const { return !is_open() || tray_->empty(); }
  void set_budget(size_t literals) {
    if (is_open()) tray_->set_budget(literals);
  }

  /// `clause` must follow by unit propagation from the proof so far. A copy is logged that is never
  /// deleted, since the engines that import it rely on it.
  void share(Clause clause) {
    if (proof_ != nullptr && tray_->wants(clause.size())) proof_->add(clause);
    share_logged(clause);
  }
  /// For a clause of which the engine has logged such a copy itself.
  void share_logged(Clause clause) {
    if (!is_open()) return;
    assert(std::ranges::all_of(clause, [&](Lit lit) { return lit.var() < variables_; }));
    tray_->add(clause);
  }

 private:
  ClauseTray* tray_ = nullptr;
  [[maybe_unused]] Var variables_ = 0;
  ProofLog* proof_ = nullptr;
};

}  // namespace posse
