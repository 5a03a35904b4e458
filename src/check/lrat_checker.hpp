#pragma once

// Checks LRAT, in which each added clause names the clauses that prove it. So there is no search:
// with the clause negated, each hint must be unit in turn, and the last one false.

#include <optional>
#include <string>
#include <string_view>

#include "base/key_table.hpp"
#include "cnf/clause_renumbering.hpp"

namespace posse {

/// Why a step is wrong. Whoever has read the step adds the file and the place.
struct WrongStep {
  std::string cause;
};

class LratChecker {
 public:
  /// It has no clauses yet. Variables beyond the formula's may have any numbers.
  explicit LratChecker(Var variables)
      : numbers_(variables), is_false_(variables), occurrences_(variables) {}

  // These throw a WrongStep. A number is positive.

  /// Takes the clause without a check.
  void assume(int64_t id, Clause clause);
  /// Returns whether the clause is only RAT, on its first literal and among this checker's clauses.
  bool add(int64_t id, Clause clause, std::span<const int64_t> hints);
  /// To delete a clause that is not there does no harm.
  void remove(int64_t id);
  void remove_all();
  /// Without repeated literals.
  std::vector<Lit> literals_of(int64_t id);

 private:
  [[noreturn]] void refuse(std::string_view cause) const;
  /// Makes it the lemma, without repeated literals.
  void load(int64_t id, Clause clause);
  void store();
  void make_false(Lit lit);
  void undo(size_t size);
  /// Makes each literal but `skipped` false. True if one of them is true already.
  bool falsify(Clause clause, std::optional<Lit> skipped = std::nullopt);
  Clause named(int64_t id);
  /// True if the chain reaches a false clause.
  bool propagate(std::span<const int64_t> chain);
  void check_rat(std::span<const int64_t> hints);

  ClauseRenumbering numbers_;
  KeyTable<std::vector<Lit>, int64_t> clauses_;  // by number, which may have any gaps
  LitMap<uint8_t> is_false_;
  LitMap<uint64_t> occurrences_;  // in live clauses
  std::vector<Lit> falsified_;
  int64_t id_ = 0;
  std::vector<Lit> lemma_;
  std::vector<int64_t> partners_;
};

}  // namespace posse
