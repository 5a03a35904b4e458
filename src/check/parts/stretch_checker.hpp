#pragma once

// Checks the steps in a stretch of one part, on the word of the steps before it and of its imports.
// It notes in a Ledger what the other parts must confirm.

#include <unordered_set>

#include "check/lrat_checker.hpp"
#include "check/parts/ledger.hpp"
#include "check/parts/part_reader.hpp"

namespace posse {

class StretchChecker {
 public:
  /// `formula` is the input as it was read. `attend` is that of a PartReader.
  StretchChecker(const Formula& formula, const Manifest& manifest, Ledger& ledger,
                 std::function<void()> attend);

  /// For the steps that begin at a byte from `begin` on and before `end`. Throws a UserError.
  void check(uint32_t part, uint64_t begin, uint64_t end);

  uint64_t additions() const { return additions_; }
  /// Whether one of them is the empty clause.
  bool has_refuted() const { return refuted_; }

 private:
  /// Does what the step does to the part's clauses.
  void apply();
  void check_step(Ledger::Moment now);
  void check_pivot(Ledger::Moment now);

  const Formula& formula_;
  const Manifest& manifest_;
  Ledger& ledger_;
  std::function<void()> attend_;
  std::vector<uint32_t> premises_;  // the clauses that are no tautology
  LratChecker checker_;
  /// Those beyond the formula's that the part has exported so far.
  std::unordered_set<Var> exported_variables_;
  PartStep step_;
  uint64_t additions_ = 0;
  bool refuted_ = false;
};

}  // namespace posse
