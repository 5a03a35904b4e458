#pragma once

#include "check/clause_store.hpp"
#include "cnf/assignment.hpp"

namespace posse::cdcl {

/// Verifies the solver's work as it goes, with the proof checker's own propagation. All is in ids,
/// and a fault throws std::logic_error.
class Audit {
 public:
  /// A clause from the user, which is taken on trust.
  void given(Clause clause);
  /// If `defining`, the clause may be RAT on its first literal.
  void derived(Clause clause, const ClauseList& antecedents, bool defining);
  void deleted(Clause clause);
  void verify_model(const Assignment& values) const;

 private:
  void make_room(Clause clause);
  bool follows_in_order(Clause clause, const ClauseList& antecedents);

  ClauseStore store_;
  ClauseList given_;
  Var variables_ = 0;
  LitMap<uint8_t> units_;
};

}  // namespace posse::cdcl
