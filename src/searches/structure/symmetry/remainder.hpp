// What is left of a formula while literals are fixed and binary clauses added. It propagates units,
// and then fixes pure literals. Neither depends on the order of the variables, so a symmetry that
// maps the additions to themselves is still one of the clauses that are left.
//
// Nothing is undone, and it can tell how things stood at any earlier *time*: when so many literals
// of the trail were fixed.
#pragma once

#include <cassert>

#include "cnf/occurrences.hpp"
#include "engine/meter.hpp"
#include "searches/structure/symmetry/clause_set.hpp"

namespace posse::symmetry {

using Time = uint32_t;

class Remainder {
 public:
  enum class Cause : uint8_t {
    Implied,  ///< by unit propagation
    Chosen,   ///< any model stays one if the literal is made true
  };
  struct Fixed {
    Lit lit;
    Cause cause;
  };
  /// The distinct live clauses, with their variables numbered anew and in the same order.
  struct Compact {
    ClauseSet clauses;
    std::vector<Var> outer;
  };

  /// `formula` is normalized. The result is settled.
  Remainder(Formula formula, Meter& meter);

  /// These two are for open literals, and are followed by `settle`.
  void fix(Lit lit, Cause cause);
  void add(Lit first, Lit second);
  void settle();
  /// It also lets repeated clauses die.
  Compact compact();

  bool is_refuted() const { return is_refuted_; }
  Time now() const { return static_cast<Time>(trail_.size()); }
  const std::vector<Fixed>& trail() const { return trail_; }
  Var variables() const { return formula_.variables(); }
  /// The formula's, and then the added ones.
  uint32_t clauses() const { return formula_.size() + added_.size(); }
  uint32_t given_clauses() const { return formula_.size(); }
  Clause operator[](uint32_t id) const {
    return id < formula_.size() ? formula_[id] : added_[id - formula_.size()];
  }

  bool is_open(Lit lit, Time time) const { return places_[lit.var()] >= time; }
  /// Whether it is neither satisfied nor a repetition.
  bool is_live(uint32_t id, Time time) const { return deaths_[id] > time; }
  /// Now: whether it is open, and in a live clause.
  bool matters(Var var) const {
    return places_[var] == kNever && counts_[Lit(var, true)] + counts_[Lit(var, false)] > 0;
  }
  /// Now.
  uint32_t live_clauses_with(Lit lit) const { return counts_[lit]; }
  uint32_t open_literals_in(uint32_t id) const { return open_[id]; }

  /// Calls `visit(id)` for each clause with `lit` that is live at `time`, or is added later.
  template <class Visit>
  void for_each_clause(Lit lit, Time time, const Visit& visit) const {
    const auto visit_live = [&](std::span<const uint32_t> ids) {
      meter_.spend(5 + 3 * ids.size());
      for (const uint32_t id : ids) {
        if (is_live(id, time)) visit(id);
      }
    };
    visit_live(occurrences_[lit]);
    if (!added_.empty()) visit_live(added_with_[lit]);
  }
  /// Calls `visit(lit)` for each literal of a clause that is open at `time`.
  template <class Visit>
  void for_each_open(uint32_t id, Time time, const Visit& visit) const {
    meter_.spend(5 + (*this)[id].size());
    for (const Lit lit : (*this)[id]) {
      if (is_open(lit, time)) visit(lit);
    }
  }
  /// Calls `visit(other)` for each literal that a live clause of two open ones forbids with `lit`.
  template <class Visit>
  void for_each_excluded(Lit lit, const Visit& visit) const {
    for_each_clause(~lit, now(), [&](uint32_t id) {
      if (open_[id] != 2) return;
      for_each_open(id, now(), [&](Lit member) {
        if (member != ~lit) visit(~member);
      });
    });
  }

 private:
  static constexpr Time kNever = UINT32_MAX;

  void propagate(Lit lit);
  void fix_last_of(uint32_t id);
  void let_die(uint32_t id);

  Formula formula_;
  Meter& meter_;
  Occurrences occurrences_;
  ClauseList added_;
  LitMap<std::vector<uint32_t>> added_with_;

  std::vector<Fixed> trail_;
  Time propagated_ = 0;
  bool is_refuted_ = false;
  std::vector<Time> places_;  // by variable: in the trail
  std::vector<Time> deaths_;  // by clause
  // As far as the trail is propagated.
  std::vector<uint32_t> open_;  // by clause
  LitMap<uint32_t> counts_;
  std::vector<Lit> maybe_pure_;
};

}  // namespace posse::symmetry
