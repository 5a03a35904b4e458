#include "dpll/residual.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace posse {

Residual::Residual(const Formula& formula) {
  for (uint32_t i = 0; i < formula.size(); ++i) {
    const size_t width = formula[i].size();
    if (width > kWidest) wide_.push_back(i);
    if (width > kWidest || width < 2) continue;
    std::ranges::copy(formula[i], room(width, width));
    used_[width] += width;
  }
}

Lit* Residual::room(size_t width, size_t count) {
  assert(width >= 1 && width <= kWidest);
  std::vector<Lit>& packed = packed_[width];
  if (packed.size() < used_[width] + count) packed.resize((used_[width] + count) * 5 / 4);
  return packed.data() + used_[width];
}

size_t Residual::literals() const {
  return std::accumulate(used_.begin(), used_.end(), wide_.size());
}

void Residual::add_local(Lit first, Lit second) {
  assert(first.var() != second.var());
  Lit* const clause = room(2, 2);
  clause[0] = first;
  clause[1] = second;
  used_[2] += 2;
}

void Residual::add_free_part(Clause clause, const Propagator& propagator) {
  std::array<Lit, kWidest + 1> free;
  size_t width = 0;
  for (const Lit lit : clause) {
    assert(width <= kWidest && !propagator.is_true(lit));
    free[width] = lit;
    width += propagator.is_free(lit) ? 1 : 0;
  }
  if (width == 0) free[width++] = clause[0];
  std::ranges::copy(free, room(width, free.size()));
  used_[width] += width;
}

template <size_t kWidth>
void Residual::sift_width(const Residual& parent, const Propagator& propagator) {
  const std::span<const Lit> clauses = parent.of_width(kWidth);
  assert(clauses.size() % kWidth == 0);
  if (shortened_.size() <= clauses.size() / kWidth) shortened_.resize(clauses.size() / kWidth + 1);
  Lit* const first = room(kWidth, clauses.size());
  Lit* out = first;
  uint32_t* shortened = shortened_.data();
  const uint8_t* const states = propagator.states();
  for (size_t i = 0; i < clauses.size(); i += kWidth) {
    unsigned met = 0;
    for (size_t j = 0; j < kWidth; ++j) {
      out[j] = clauses[i + j];
      met |= states[out[j].index()];
    }
    out += met == Propagator::kFree ? kWidth : 0;
    *shortened = static_cast<uint32_t>(i);
    shortened += met == Propagator::kFalse ? 1 : 0;
  }
  used_[kWidth] += static_cast<size_t>(out - first);
  for (const uint32_t i : std::span(shortened_.data(), shortened)) {
    add_free_part(clauses.subspan(i, kWidth), propagator);
  }
}

void Residual::sift(const Residual& parent, const Propagator& propagator, std::vector<Lit>& units) {
  assert(&parent != this && parent.used_[1] == 0);
  used_.fill(0);
  wide_.clear();
  for_each_width<2>([&]<size_t kWidth>() { sift_width<kWidth>(parent, propagator); });
  for (const uint32_t index : parent.wide_) {
    const Clause clause = propagator.formula()[index];
    if (propagator.is_satisfied(clause)) continue;
    const auto width =
        std::ranges::count_if(clause, [&](Lit lit) { return propagator.is_free(lit); });
    if (static_cast<size_t>(width) > kWidest)
      wide_.push_back(index);
    else
      add_free_part(clause, propagator);
  }
  units.assign(of_width(1).begin(), of_width(1).end());
  used_[1] = 0;
}

}  // namespace posse
