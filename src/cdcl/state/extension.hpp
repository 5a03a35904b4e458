#pragma once

#include "cdcl/state/names.hpp"
#include "cdcl/state/removed.hpp"

namespace posse::cdcl {

/// Gives the fixed and the removed variables their values in `ids`, an assignment by id that
/// satisfies the remaining clauses.
inline void complete(const Names& names, const RemovedClauses& removed, Assignment& ids) {
  for (Var id = 0; id < names.ids(); ++id) {
    if (const Value value = names.fixed_value(Lit(id, true)); value != kOpen)
      ids[id] = value == kTrue;
  }
  removed.extend(ids);
}

/// Overwrites the variables of `user` that the solver has met.
inline void copy_to_user(const Names& names, const Assignment& ids, Assignment& user) {
  for (Var id = 0; id < names.ids(); ++id) {
    if (const Lit lit = names.user_of_id(Lit(id, true)); lit.var() < user.size())
      user[lit.var()] = ids[id];
  }
}

}  // namespace posse::cdcl
