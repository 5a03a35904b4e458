#include "structure/gauss.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>

#include "cnf/encode.hpp"

namespace posse {

ParityMatrix::ParityMatrix(std::span<const Parity> parities) {
  for (const Parity& parity : parities)
    vars_.insert(vars_.end(), parity.vars.begin(), parity.vars.end());
  std::ranges::sort(vars_);
  vars_.erase(std::unique(vars_.begin(), vars_.end()), vars_.end());
  for (const Parity& parity : parities) {
    Row& row = rows_.emplace_back(vars_.size() / 64 + 1);
    for (const Var var : parity.vars)
      toggle(row, static_cast<size_t>(std::ranges::lower_bound(vars_, var) - vars_.begin()));
    if (parity.odd) toggle(row, vars_.size());
  }
}

bool ParityMatrix::eliminate(std::span<const uint32_t> order, Meter& meter) {
  pivots_.clear();
  auto next = rows_.begin();
  for (const uint32_t column : order) {
    if (next == rows_.end()) break;
    const auto found =
        std::find_if(next, rows_.end(), [&](const Row& row) { return bit(row, column); });
    meter.spend(5 * rows_.size());
    if (found == rows_.end()) continue;
    std::iter_swap(next, found);
    const Row& pivot = *next++;
    for (Row& row : rows_) {
      if (&row == &pivot || !bit(row, column)) continue;
      std::ranges::transform(row, pivot, row.begin(), std::bit_xor());
      meter.spend(10 + row.size() / 2);
    }
    pivots_.push_back(column);
  }
  return std::none_of(next, rows_.end(), [&](const Row& row) { return bit(row, vars_.size()); });
}

void ParityMatrix::add_short_consequences(ClauseList& clauses) const {
  // Each pivot is a sum of free variables. Two with the same sum are equivalent.
  std::map<Row, Lit> by_sum;
  for (size_t i = 0; i < pivots_.size(); ++i) {
    Row sum = rows_[i];
    const bool odd = bit(sum, vars_.size());
    const Var var = vars_[pivots_[i]];
    toggle(sum, pivots_[i]);
    if (odd) toggle(sum, vars_.size());
    int terms = 0;
    size_t column = 0;
    for (size_t w = 0; w < sum.size(); ++w) {
      terms += std::popcount(sum[w]);
      if (sum[w] != 0) column = 64 * w + static_cast<size_t>(std::countr_zero(sum[w]));
    }
    if (terms == 0) {
      clauses.add({Lit(var, odd)});
    } else if (terms == 1) {
      add_parity(clauses, std::array{var, vars_[column]}, odd);
    } else if (const auto [twin, fresh] = by_sum.emplace(std::move(sum), Lit(var, odd)); !fresh) {
      add_parity(clauses, std::array{var, twin->second.var()}, odd != twin->second.positive());
    }
  }
}

void ParityMatrix::solve_for_pivots(Assignment& values) const {
  Row current(vars_.size() / 64 + 1);
  toggle(current, vars_.size());
  for (size_t column = 0; column < vars_.size(); ++column) {
    if (values[vars_[column]]) toggle(current, column);
  }
  for (size_t i = 0; i < pivots_.size(); ++i) {
    const uint64_t violation = std::inner_product(current.begin(), current.end(), rows_[i].begin(),
                                                  uint64_t{0}, std::bit_xor(), std::bit_and());
    values[vars_[pivots_[i]]] ^= std::popcount(violation) % 2;
  }
}

}  // namespace posse
