#include "searches/structure/symmetry/leaders.hpp"

#include <cmath>

#include "searches/structure/symmetry/clique.hpp"

namespace posse::symmetry {

const Leaders::Home& Leaders::home_of(Lit lit) {
  Home& home = homes_[lit];
  if (home.found_in == look_) return home;
  home = {.found_in = look_};
  if (!group_.moves(lit)) return home;
  rest_.for_each_clause(lit, rest_.now(), [&](uint32_t id) {
    // A long clause may have the literals of many orbits, and is not read for each.
    constexpr size_t kMostOutsiders = 1000;
    if (rest_[id].size() > group_.orbit_size(lit) + kMostOutsiders) return;
    Home here{id, 0, lit, look_};
    rest_.for_each_open(id, rest_.now(), [&](Lit member) {
      if (!group_.joins(lit, member))
        ++here.outsiders;
      else if (member != lit)
        here.mate = member;
    });
    const auto rank = [&](const Home& one) {
      return std::pair(one.outsiders, rest_.open_literals_in(one.clause));
    };
    if (here.mate != lit && (home.clause == kNone || rank(here) < rank(home))) home = here;
  });
  if (home.clause == kNone || home.outsiders > 0) return home;
  // Nor for each of one orbit.
  rest_.for_each_open(home.clause, rest_.now(), [&](Lit member) {
    if (homes_[member].found_in != look_) homes_[member] = {home.clause, 0, lit, look_};
  });
  return home;
}

double Leaders::weight_of(Lit lit) const {
  constexpr uint32_t kLongest = 60;
  double weight = 0;
  rest_.for_each_clause(~lit, rest_.now(), [&](uint32_t id) {
    weight +=
        1 / static_cast<double>(uint64_t{1} << std::min(rest_.open_literals_in(id), kLongest));
  });
  return weight;
}

std::vector<Lit> Leaders::rivals_of(Lit lit) {
  std::vector<Lit> rivals;
  rest_.for_each_excluded(lit, [&](Lit other) {
    if (std::exchange(marks_[other], 1) == 0) rivals.push_back(other);
  });
  for (const Lit other : rivals) marks_[other] = 0;
  std::erase_if(rivals, [&](Lit other) {
    return !is_covered(other) || home_of(other).clause == home_of(lit).clause;
  });
  return rivals;
}

void Leaders::plan() {
  constexpr Ticks kCliqueTicksPerOccurrence = 3000;
  ++look_;
  std::vector<std::pair<double, Lit>> weighed;
  uint32_t longest = 0;
  Ticks budget = 0;
  for (const Lit lit : group_.representatives()) {
    if (!is_covered(lit)) continue;
    weighed.emplace_back(-weight_of(lit), lit);
    longest = std::max(longest, rest_.open_literals_in(home_of(lit).clause));
    budget += kCliqueTicksPerOccurrence * rest_.live_clauses_with(~lit);
  }
  std::ranges::sort(weighed);
  std::vector<Lit> roots;
  roots.reserve(weighed.size());
  for (const auto& [weight, lit] : weighed) roots.push_back(lit);
  std::vector<Lit> clique = large_clique(
      roots, [this](Lit lit) { return rivals_of(lit); }, size_t{longest} + 1, meter_, budget);
  if (clique.size() < 2) clique.clear();
  std::ranges::stable_sort(clique, {}, [this](Lit lit) { return weight_of(lit); });
  clique_.clear();
  for (const Lit lit : clique) clique_.push_back(home_of(lit).clause);
}

std::vector<Lit> Leaders::others_in(uint32_t clause, Lit lit) const {
  std::vector<Lit> others;
  rest_.for_each_open(clause, rest_.now(), [&](Lit member) {
    if (member != lit) others.push_back(member);
  });
  return others;
}

std::optional<Choice> Leaders::next_of_clique() {
  for (; !clique_.empty(); clique_.pop_back()) {
    if (!rest_.is_live(clique_.back(), rest_.now())) continue;
    const Lit leader = *std::ranges::find_if(
        rest_[clique_.back()], [&](Lit lit) { return rest_.is_open(lit, rest_.now()); });
    std::vector<Lit> others = others_in(clique_.back(), leader);
    if (std::ranges::all_of(others, [&](Lit lit) { return group_.joins(leader, lit); }))
      return Choice{leader, Choice::Grade::Propagates, std::move(others)};
  }
  return std::nullopt;
}

bool Leaders::is_led_already(Lit lit) const {
  bool is_led = false;
  rest_.for_each_excluded(~lit, [&](Lit other) { is_led = is_led || group_.joins(lit, other); });
  return is_led;
}

Choice::Grade Leaders::grade_of(Lit lit) {
  if (group_.joins(lit, ~lit)) return Choice::Grade::Propagates;
  const Home& home = home_of(lit);
  if (home.clause == kNone) return Choice::Grade::Orders;
  if (home.outsiders > 0)
    return falsities_of({&home.mate, 1}, lit)[0] ? Choice::Grade::Falsifies : Choice::Grade::Orders;
  bool implies = false;
  rest_.for_each_excluded(lit, [&](Lit /*other*/) { implies = true; });
  return implies ? Choice::Grade::Propagates : Choice::Grade::Orders;
}

std::optional<Choice> Leaders::next() {
  ++look_;
  if (std::optional<Choice> choice = next_of_clique()) return choice;
  std::optional<Choice> best;
  double best_worth = 0;
  for (const Lit lit : group_.representatives()) {
    const Choice::Grade grade = grade_of(lit);
    double worth = weight_of(lit);
    if (grade == Choice::Grade::Falsifies) worth /= home_of(lit).outsiders;
    if (best && std::pair(grade, -worth) >= std::pair(best->grade, -best_worth)) continue;
    if (grade == Choice::Grade::Orders && !is_covered(lit) && is_led_already(lit)) continue;
    best = {lit, grade};
    best_worth = worth;
  }
  if (!best) return best;
  if (group_.joins(best->leader, ~best->leader))
    best->alternatives = {~best->leader};
  else if (is_covered(best->leader))
    best->alternatives = others_in(home_of(best->leader).clause, best->leader);
  return best;
}

/// Either the two exclude each other, or the leader satisfies all that the follower does.
std::vector<std::optional<Remainder::Cause>> Leaders::falsities_of(Clause followers,
                                                                   Lit leader) const {
  std::vector<uint32_t> satisfied;  // ascending
  rest_.for_each_clause(leader, rest_.now(), [&](uint32_t id) { satisfied.push_back(id); });
  std::vector<std::optional<Remainder::Cause>> falsities;
  for (const Lit follower : followers) {
    std::optional<Remainder::Cause>& falsity = falsities.emplace_back(Remainder::Cause::Chosen);
    rest_.for_each_clause(follower, rest_.now(), [&](uint32_t id) {
      if (falsity && !std::ranges::binary_search(satisfied, id)) falsity.reset();
    });
    rest_.for_each_excluded(follower, [&](Lit other) {
      if (other == leader) falsity = Remainder::Cause::Implied;
    });
  }
  return falsities;
}

}  // namespace posse::symmetry
