// A variable has up to three numbers.
//
// - The *user's* number, unless the solver added the variable itself.
// - An *id*, given when the solver first meets it and never changed. Added variables get ids in
//   the same way, so they cannot collide with any variable that the user brings later.
// - An *inner* number, which indexes the solver's tables. Compaction renumbers these, and takes
//   them from variables that are fixed or removed.
#pragma once

#include <cassert>

#include "cdcl/state/renumbering.hpp"
#include "cdcl/state/trail.hpp"

namespace posse::cdcl {

class Names {
 public:
  Var ids() const { return static_cast<Var>(records_.size()); }

  /// kNoLit if the solver has not met the variable.
  Lit id_of_user(Lit user) const {
    return user.var() < id_of_user_.size() ? rename(user, id_of_user_[user.var()]) : kNoLit;
  }
  /// kNoLit for a variable that the solver added.
  Lit user_of_id(Lit id) const { return rename(id, records_[id.var()].user); }
  Lit id_of_inner(Lit inner) const { return {id_of_inner_[inner.var()], inner.positive()}; }
  /// kNoLit if the variable has no inner number.
  Lit inner_of_id(Lit id) const { return rename(id, records_[id.var()].inner); }

  /// The value of a variable that was fixed before it lost its inner number.
  Value fixed_value(Lit id) const {
    const Value value = records_[id.var()].fixed;
    return id.positive() ? value : static_cast<Value>(-value);
  }
  bool is_removed(Var id) const { return records_[id].removed; }
  /// The id literal that stands for a removed one, or kNoLit if it was eliminated.
  Lit replacement(Lit id) const {
    const Lit image = records_[id.var()].replacement;
    return image == kNoLit ? kNoLit : image.negated_if(!id.positive());
  }

  /// `user` is kNoVar for a variable that the solver adds.
  Var new_id(Var user) {
    if (user != kNoVar) {
      if (user >= id_of_user_.size()) id_of_user_.resize(size_t{user} + 1, kNoVar);
      assert(id_of_user_[user] == kNoVar);
      id_of_user_[user] = ids();
    }
    records_.push_back({.user = user});
    return ids() - 1;
  }
  Var new_inner(Var id) {
    assert(records_[id].fixed == kOpen);
    id_of_inner_.push_back(id);
    return records_[id].inner = static_cast<Var>(id_of_inner_.size() - 1);
  }
  /// `image` replaces the variable's positive literal, or is kNoLit.
  void set_removed(Var id, Lit image) {
    assert(records_[id].fixed == kOpen);
    assert(image == kNoLit || (image.var() != id && !is_removed(image.var())));
    records_[id].removed = true;
    records_[id].replacement = image;
  }
  /// A restored variable gets a new inner number. Its old one stays unused until compaction.
  void set_restored(Var id) { records_[id] = {.user = records_[id].user}; }

  void renumber(const Renumbering& renumbering, const Trail& trail) {
    for (Var inner = 0; inner < id_of_inner_.size(); ++inner) {
      Record& record = records_[id_of_inner_[inner]];
      if (record.inner != inner) continue;
      record.inner = renumbering(inner);
      record.fixed = trail[Lit(inner, true)];
      assert((record.inner == kNoVar) == (record.removed || record.fixed != kOpen));
      assert(!record.removed || record.fixed == kOpen);
    }
    renumbering.apply(id_of_inner_);
  }

 private:
  struct Record {
    Var user = kNoVar;
    Var inner = kNoVar;
    Lit replacement = kNoLit;
    Value fixed = kOpen;
    bool removed = false;
  };

  static Lit rename(Lit lit, Var var) { return var == kNoVar ? kNoLit : Lit(var, lit.positive()); }

  Buffer<Record> records_;
  std::vector<Var> id_of_user_;
  std::vector<Var> id_of_inner_;
};

}  // namespace posse::cdcl
