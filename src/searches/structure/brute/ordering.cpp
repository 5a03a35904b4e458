#include "searches/structure/brute/ordering.hpp"

#include <cassert>

#include "searches/structure/brute/forcing.hpp"

namespace posse::brute {
namespace {

using Role = Ordering::Role;

/// Builds orders from the inputs upward.
class Placer {
 public:
  Placer(const Formula& formula, Meter& meter)
      : formula_(formula),
        meter_(meter),
        occurrences_(occurrences_of(formula)),
        test_(formula, meter) {
    meter.spend(10 * formula.literals().size());
  }

  /// All variables: first those that their clauses do not force, and of those the most frequent.
  std::vector<Var> likeliest_inputs(const std::vector<uint8_t>& likely_gates, Random& random) {
    std::vector<std::tuple<int, size_t, uint64_t, Var>> keys;
    for (Var var = 0; var < formula_.variables(); ++var) {
      const Lit lit(var, true);
      const auto with = occurrences_[lit];
      const auto against = occurrences_[~lit];
      const int doubt = likely_gates[var] != 0 ? 2 : test_.forces(var, {against, with}) ? 1 : 0;
      keys.emplace_back(doubt, SIZE_MAX - with.size() - against.size(), random.next(), var);
    }
    std::ranges::sort(keys);
    meter_.spend(100 * keys.size());
    std::vector<Var> variables(keys.size());
    std::ranges::transform(keys, variables.begin(), [](auto key) { return std::get<3>(key); });
    return variables;
  }

  /// Takes as the next input the first of `candidates` that is not defined yet. Nothing if that
  /// leaves a variable out, or takes more than `most_inputs`.
  std::optional<Ordering> place_all(std::span<const Var> candidates, size_t most_inputs) {
    ordering_ = {};
    placed_.assign(formula_.variables(), 0);
    latest_.assign(formula_.variables(), kNone);
    ready_ = LitMap<uint32_t>(formula_.variables());
    links_.resize(formula_.size());
    for (uint32_t i = 0; i < formula_.size(); ++i) links_[i] = to_offset(formula_[i].size());
    meter_.spend(formula_.size());
    pending_.resize(formula_.variables());
    std::iota(pending_.begin(), pending_.end(), 0);
    place_gates();
    for (const Var var : candidates) {
      if (placed_[var] != 0) continue;
      if (ordering_.inputs.size() == most_inputs) return std::nullopt;
      ordering_.inputs.push_back(var);
      place(Lit(var, true), Role::Input);
      place_gates();
    }
    if (ordering_.order.size() < formula_.variables()) return std::nullopt;
    return std::move(ordering_);
  }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;
  /// A gate with more clauses than this is a wide AND.
  static constexpr size_t kMostTableClauses = 64;

  void place(Lit lit, Role role) {
    const Var var = lit.var();
    assert(placed_[var] == 0);
    ordering_.order.push_back({lit, role});
    placed_[var] = 1;
    for (uint32_t i = latest_[var]; i != kNone;) i = std::exchange(links_[i], 1);
    for (const bool sign : {false, true}) {
      for (const uint32_t i : occurrences_[Lit(var, sign)]) {
        if (--links_[i] == 1) hand_to_last(i);
      }
      meter_.spend(4 + 8 * occurrences_[Lit(var, sign)].size());
    }
  }

  bool is_complete(Lit lit) const { return ready_[lit] == occurrences_[lit].size(); }

  void hand_to_last(uint32_t i) {
    const Clause clause = formula_[i];
    const Lit lit = *std::ranges::find(clause, 0, [&](Lit one) { return placed_[one.var()]; });
    links_[i] = std::exchange(latest_[lit.var()], i);
    const size_t count = ++ready_[lit] + ready_[~lit];
    const bool may_force = ready_[~lit] > 0 && count <= kMostTableClauses + 2 * clause.size();
    const bool is_pending = !pending_.empty() && pending_.back() == lit.var();
    if ((may_force || is_complete(lit)) && !is_pending) pending_.push_back(lit.var());
  }

  /// The latest first, so that a value is mostly used soon after it is computed.
  void place_gates() {
    while (!pending_.empty()) {
      const Lit lit(pending_.back(), true);
      pending_.pop_back();
      if (placed_[lit.var()] != 0) continue;
      for (std::vector<uint32_t>& side : sides_) side.clear();
      for (uint32_t i = latest_[lit.var()]; i != kNone; i = links_[i])
        sides_[std::ranges::count(formula_[i], lit)].push_back(i);
      meter_.spend(6 + 6 * (sides_[0].size() + sides_[1].size()));
      if (test_.forces(lit.var(), {sides_[0], sides_[1]}))
        place(lit, Role::Forced);
      else if (is_complete(lit) || is_complete(~lit))
        place(lit.negated_if(!is_complete(lit)), Role::OneSided);
    }
  }

  const Formula& formula_;
  Meter& meter_;
  Occurrences occurrences_;
  ForcingTest test_;
  Ordering ordering_;
  std::vector<uint8_t> placed_;
  /// By variable: the head of the list of clauses in which it alone is not placed.
  std::vector<uint32_t> latest_;
  /// By literal: how many of those hold it.
  LitMap<uint32_t> ready_;
  /// By clause: its variables that are not placed, or while that is one, the next in that list.
  std::vector<uint32_t> links_;
  std::vector<Var> pending_;
  std::array<std::vector<uint32_t>, 2> sides_;
};

}  // namespace

std::optional<Ordering> find_ordering(const Formula& formula,
                                      const std::vector<uint8_t>& likely_gates, size_t most_inputs,
                                      Random& random, Meter& meter) {
  // The first guesses are often gates in the middle, which the later ones then define.
  constexpr size_t kFirstExcess = 16;
  constexpr size_t kExcessWorthTrimming = 3;
  assert(formula.size() == 0 || formula.shortest() >= 2);
  Placer placer(formula, meter);
  std::optional<Ordering> best =
      placer.place_all(placer.likeliest_inputs(likely_gates, random), kFirstExcess * most_inputs);
  if (!best) return std::nullopt;
  const auto try_instead = [&](const std::vector<Var>& inputs) {
    std::optional<Ordering> other = placer.place_all(inputs, inputs.size());
    const bool gains = other && other->inputs.size() < best->inputs.size();
    if (gains) best = std::move(other);
    return gains;
  };
  while (try_instead({best->inputs.rbegin(), best->inputs.rend()})) continue;
  const bool is_mostly_gates = 2 * best->inputs.size() < formula.variables();
  if (best->inputs.size() > (is_mostly_gates ? kExcessWorthTrimming : 1) * most_inputs)
    return std::nullopt;
  for (const Var var : std::vector(best->inputs)) {
    std::vector<Var> others = best->inputs;
    if (std::erase(others, var) > 0) try_instead(others);
  }
  return best->inputs.size() <= most_inputs ? best : std::nullopt;
}

Grouped<uint32_t> own_clauses(const Formula& formula, const Ordering& ordering) {
  assert(ordering.order.size() == formula.variables());
  std::vector<uint32_t> places(formula.variables());
  for (uint32_t place = 0; place < places.size(); ++place)
    places[ordering.order[place].lit.var()] = place;
  const auto place_of = [&](Lit lit) { return places[lit.var()]; };
  return {formula.variables(), [&](const auto& add) {
            for (uint32_t i = 0; i < formula.size(); ++i)
              add(std::ranges::max(formula[i], {}, place_of).var(), i);
          }};
}

}  // namespace posse::brute
