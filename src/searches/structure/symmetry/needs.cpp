#include "searches/structure/symmetry/needs.hpp"

namespace posse::symmetry {

Needs Needs::of_refutation(const Remainder& rest, std::span<const Cut> cuts, Meter& meter) {
  assert(rest.is_refuted());
  Needs needs(rest, 0);
  Moment moment = rest.now();
  for (const Cut& cut : cuts) moment += cut.followers.size();
  Time time = rest.now();
  for (auto cut = cuts.rbegin(); cut != cuts.rend(); ++cut) {
    while (time > cut->time) needs.undo_fixing(--time, moment);
    needs.undo(*cut, moment, meter);
  }
  while (time > 0) needs.undo_fixing(--time, moment);
  assert(moment == 0);
  return needs;
}

bool Needs::has_clause(uint32_t id, Time time, Moment moment) const {
  return std::ranges::all_of(
      rest_[id], [&](Lit lit) { return has(lit, moment) || !rest_.is_open(lit, time); });
}

/// A literal is needed if it shortens a needed clause. The false clause has no open variable, so it
/// is one. The literal's reason then becomes one too.
void Needs::undo_fixing(Time place, Moment& moment) {
  const Lit lit = rest_.trail()[place].lit;
  bool is_needed = false;
  rest_.for_each_clause(~lit, place + 1, [&](uint32_t id) {
    is_needed = is_needed || has_clause(id, place + 1, moment);
  });
  --moment;
  if (is_needed) add(lit, moment);
}

void Needs::undo(const Cut& cut, Moment& moment, Meter& meter) {
  const Moment end = moment;
  for (Time place = cut.time; place < cut.own_until; ++place) {
    if (has(rest_.trail()[place].lit, end)) add(cut.leader, end);
  }
  for (const Lit follower : cut.followers) {
    if (cut.fixes_leader && has(cut.leader, end)) add(follower, end);
  }
  for (size_t i = cut.followers.size(); i-- > 0; --moment) {
    if (!has(cut.leader, end) || !has(cut.followers[i], end)) continue;
    meter.spend(3 * cut.symmetries[i].size());
    for (const auto& [var, image] : cut.symmetries[i]) {
      if (has(Lit(var, true), moment)) add(image, moment - 1);
    }
  }
}

}  // namespace posse::symmetry
