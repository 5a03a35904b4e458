// Brings the user's clauses and assumptions into the database: gives their variables numbers, and
// restores those that simplification has removed.
#pragma once

#include <optional>

#include "cdcl/search/heuristics.hpp"
#include "cnf/formula.hpp"

namespace posse::cdcl {

class Intake {
 public:
  Intake(Database& db, Heuristics& heuristics, bool phase)
      : db_(db), heuristics_(heuristics), phase_(phase) {}

  void add(Clause clause);
  /// For a new solver. What `trim` takes out goes straight to the removed clauses.
  void add_trimmed(const Formula& formula);
  /// Restores the removed variables among `literals`.
  void expect(std::span<const Lit> literals);
  /// For a clause whose variables are all active or fixed.
  void add_ids(Clause ids, Keeping keeping = {});
  /// Returns the assumptions in ids, and keeps their variables from being removed again.
  std::vector<Lit> freeze(std::span<const Lit> assumptions);
  /// Watches what `add` has stored. Nothing else may touch the database before this.
  void finish();
  bool import(Clause clause, uint32_t glue);

 private:
  /// The literals in ids, all of whose variables are active or fixed afterwards.
  void translate(Clause clause, std::vector<Lit>& ids);
  void restore(Clause ids);
  /// Fills `inner_` without false and repeated literals. False if the clause is always true.
  bool load_inner(Clause ids);
  void store(Clause ids, Keeping keeping = {});

  Database& db_;
  Heuristics& heuristics_;
  bool phase_;
  std::vector<Lit> ids_;
  std::vector<Lit> inner_;
  /// Where the clauses begin that are not watched yet, if anything was added.
  std::optional<Ref> unwatched_;
  /// In the clauses since then.
  uint64_t given_literals_ = 0;
  Buffer<std::array<Lit, 2>> binaries_;
};

}  // namespace posse::cdcl
