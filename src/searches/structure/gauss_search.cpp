#include "searches/structure/gauss_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace posse {
namespace {

/// Of the variables that occur anywhere, those with the most occurrences in the clauses first.
std::vector<Var> decision_order(const Formula& clauses, std::span<const Parity> parities) {
  std::vector<uint64_t> weights(clauses.variables());
  for (const Lit lit : clauses.literals()) weights[lit.var()] += 2;
  for (const Parity& parity : parities) {
    for (const Var var : parity.vars) weights[var] |= 1;
  }
  std::vector<Var> order(clauses.variables());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](Var var) { return weights[var] == 0; });
  std::ranges::stable_sort(order, std::greater(), [&](Var var) { return weights[var]; });
  return order;
}

}  // namespace

bool GaussSearch::suits(std::span<const Parity> parities, Allowance& allowance) {
  constexpr size_t kMostRows = 300;
  constexpr size_t kMostColumns = 4096;
  if (!allowance.admits_size(parities.size(), kMostRows)) return false;
  std::set<Var> columns;
  for (const Parity& parity : parities) columns.insert(parity.vars.begin(), parity.vars.end());
  return allowance.admits_size(columns.size(), kMostColumns);
}

GaussSearch::GaussSearch(const Formula& clauses, std::span<const Parity> parities, Meter& meter)
    : meter_(meter),
      propagator_(clauses),
      order_(decision_order(clauses, parities)),
      place_(clauses.variables()) {
  for (uint32_t place = 0; place < order_.size(); ++place) place_[order_[place]] = place;
  rows_ = DenseRows(parities, order_, clauses.variables());
  consistent_ = !propagator_.refuted() && settle(0);
}

double GaussSearch::ticks_left() const {
  return static_cast<double>(now_.spent - older_.spent) * (1 - now_.cover) /
         std::max(now_.cover - older_.cover, 1e-30);
}

Outcome GaussSearch::run(Ticks ticks) {
  for (const Ticks until = now_.spent + ticks; now_.spent < until;) {
    if (!consistent_ && !backtrack()) return Outcome::Refuted;
    if (consistent_) {
      const auto first = order_.begin() + (path_.empty() ? 0 : place_[path_.back().lit.var()]);
      const auto next = std::find_if(first, order_.end(),
                                     [&](Var var) { return propagator_.is_free(Lit(var, true)); });
      if (next == order_.end()) return Outcome::Model;
      path_.push_back({Lit(*next, false), propagator_.trail().size(), true, rows_});
    }
    consistent_ = enter(path_.back().lit);
    const Ticks cost = 100 + propagator_.take_ticks() / 2 + rows_.take_ticks();
    now_.spent += cost;
    if (now_.spent >= 2 * newer_.spent) older_ = std::exchange(newer_, now_);
    meter_.spend(cost);
  }
  return Outcome::NotYet;
}

bool GaussSearch::backtrack() {
  now_.cover += std::ldexp(1, -static_cast<int>(path_.size()));
  while (!path_.empty() && !path_.back().open) path_.pop_back();
  if (path_.empty()) return false;
  Decision& last = path_.back();
  propagator_.undo(last.trail_size);
  rows_ = std::move(last.rows);
  last.lit = ~last.lit;
  last.open = false;
  return true;
}

bool GaussSearch::enter(Lit lit) {
  const size_t done = propagator_.trail().size();
  equal_.clear();
  return assign(lit) && settle(done);
}

bool GaussSearch::assign(Lit lit) {
  if (!propagator_.assign(lit)) return false;
  for (const uint32_t index : propagator_.shortened())
    note_equivalence(propagator_.formula()[index]);
  return true;
}

void GaussSearch::note_equivalence(Clause shortened) {
  std::array<Lit, 2> open;
  size_t count = 0;
  for (const Lit lit : shortened) {
    if (propagator_.is_false(lit)) continue;
    if (propagator_.is_true(lit) || count == 2) return;
    open[count++] = lit;
  }
  if (count < 2) return;
  if (place_[open[0].var()] > place_[open[1].var()]) std::swap(open[0], open[1]);
  // One of the two is true. If a binary clause says that one is false, they are opposites.
  const std::span<const Lit> implied = propagator_.implied_by(open[1]);
  if (std::ranges::find(implied, ~open[0]) != implied.end()) equal_.push_back({~open[0], open[1]});
}

bool GaussSearch::settle(size_t done) {
  const std::vector<Lit>& trail = propagator_.trail();
  do {
    for (const auto& [kept, replaced] : equal_) {
      // A variable with a value has left the rows, and must not come back.
      if (propagator_.is_free(kept) && propagator_.is_free(replaced)) rows_.replace(replaced, kept);
    }
    equal_.clear();
    rows_.assign(std::span(trail).subspan(std::exchange(done, trail.size())));
    if (!rows_.eliminate(units_)) return false;
    for (const Lit unit : units_) {
      if (!assign(unit)) return false;
    }
  } while (done < trail.size());
  return true;
}

}  // namespace posse
