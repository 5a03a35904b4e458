// The values that decisions take (Biere and Fleury, POS 2020).
#pragma once

#include <cassert>

#include "cdcl/state/renumbering.hpp"
#include "cdcl/state/trail.hpp"
#include "cnf/assignment.hpp"

namespace posse::cdcl {

struct Phases {
  void grow(bool initial) {
    for (Assignment* phases : {&saved, &target, &best}) phases->push_back(initial ? 1 : 0);
  }
  void renumber(const Renumbering& renumbering) {
    for (Assignment* phases : {&saved, &target, &best}) renumbering.apply(*phases);
    target_length = best_length = 0;
  }

  /// `consistent` is a part of the trail that propagated without a conflict. The first `fixed` of
  /// its literals are the root's, which need no phases.
  void offer(std::span<const Lit> consistent, size_t fixed) {
    assert(fixed <= consistent.size() && consistent.size() <= saved.size());
    const auto keep_if_longer = [&](Assignment& phases, size_t& length) {
      if (consistent.size() <= length) return false;
      length = consistent.size();
      for (const Lit lit : consistent.subspan(fixed)) make_true(phases, lit);
      return true;
    };
    keep_if_longer(target, target_length);
    improvements += keep_if_longer(best, best_length) ? 1 : 0;
  }
  /// Makes the saved phases the new target.
  void retarget() {
    target = saved;
    target_length = 0;
  }

  /// Each variable's last value.
  Assignment saved;
  /// The longest trail without a conflict since the last rephasing, which stable mode follows.
  Assignment target;
  /// The same since the search last returned to it.
  Assignment best;
  size_t target_length = 0;
  size_t best_length = 0;
  /// How often `best` has changed.
  uint64_t improvements = 0;
};

}  // namespace posse::cdcl
