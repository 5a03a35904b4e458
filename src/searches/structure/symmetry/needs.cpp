#include "searches/structure/symmetry/needs.hpp"

namespace posse::symmetry {

/// The way back. Once a live clause is needed, it is at all earlier moments too.
class Needs::Trace {
 public:
  Trace(Needs& needs, const Remainder& rest, Moment last, Meter& meter)
      : needs_(needs), rest_(rest), meter_(meter), moment_(last), unneeded_(rest.clauses()) {
    for (uint32_t id = 0; id < rest.clauses(); ++id) {
      rest.for_each_open(id, time_, [&](Lit /*lit*/) { ++unneeded_[id]; });
      if (unneeded_[id] == 0) needs.clause_until_[id] = last + 1;
    }
  }

  /// A literal is needed if it shortens a needed clause. The false clause has no open variable, so
  /// it is one. The literal's reason then becomes one too.
  void undo_fixings(Time until) {
    for (; time_ > until; --time_) {
      const Lit lit = rest_.trail()[time_ - 1].lit;
      bool is_needed = false;
      rest_.for_each_clause(~lit, time_, [&](uint32_t id) { is_needed |= unneeded_[id] == 0; });
      for_each_clause_of(lit, [&](uint32_t id) {
        if (!is_needed && unneeded_[id]++ == 0) needs_.clause_until_[id] = 0;
      });
      if (is_needed) needs_.until_[lit.var()] = moment_;
      --moment_;
    }
  }

  void undo(const Cut& cut) {
    const Moment end = moment_;
    for (Time place = cut.time; place < cut.own_until; ++place) {
      if (needs_.has(rest_.trail()[place].lit, end)) add(cut.leader);
    }
    for (const Lit follower : cut.followers) {
      if (cut.fixes_leader && needs_.has(cut.leader, end)) add(follower);
    }
    for (size_t i = cut.followers.size(); i-- > 0;) {
      const Moment after = moment_--;
      if (!needs_.has(cut.leader, end) || !needs_.has(cut.followers[i], end)) continue;
      meter_.spend(3 * cut.symmetries[i].size());
      for (const auto& [var, image] : cut.symmetries[i]) {
        if (needs_.has(Lit(var, true), after)) add(image);
      }
    }
  }

 private:
  /// For an open literal, which is needed up to now.
  void add(Lit lit) {
    if (needs_.has(lit, 0)) return;
    needs_.until_[lit.var()] = moment_ + 1;
    for_each_clause_of(lit, [&](uint32_t id) {
      if (--unneeded_[id] == 0) needs_.clause_until_[id] = moment_ + 1;
    });
  }

  template <class Visit>
  void for_each_clause_of(Lit lit, const Visit& visit) const {
    for (const Lit signed_lit : {lit, ~lit}) rest_.for_each_clause(signed_lit, 0, visit);
  }

  Needs& needs_;
  const Remainder& rest_;
  Meter& meter_;
  Time time_ = rest_.now();
  Moment moment_;
  /// By clause: its open variables that are not needed.
  std::vector<uint32_t> unneeded_;
};

Needs Needs::of_refutation(const Remainder& rest, std::span<const Cut> cuts, Meter& meter) {
  assert(rest.is_refuted());
  Moment last = rest.now();
  for (const Cut& cut : cuts) last += cut.followers.size();
  Needs needs(rest, 0);
  Trace trace(needs, rest, last, meter);
  for (size_t i = cuts.size(); i-- > 0;) {
    trace.undo_fixings(cuts[i].time);
    trace.undo(cuts[i]);
  }
  trace.undo_fixings(0);
  return needs;
}

}  // namespace posse::symmetry
