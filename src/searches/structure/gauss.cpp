#include "searches/structure/gauss.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>

#include "base/distinct.hpp"

namespace posse {

ParityMatrix::ParityMatrix(std::span<const Parity> parities, bool traced) {
  for (const Parity& parity : parities)
    vars_.insert(vars_.end(), parity.vars.begin(), parity.vars.end());
  sort_distinct(vars_);
  for (const Parity& parity : parities) {
    Row& row = rows_.emplace_back(words() + (traced ? parities.size() / 64 + 1 : 0));
    for (const Var var : parity.vars) toggle(row, column_of(var));
    if (parity.odd) toggle(row, vars_.size());
    if (traced) toggle(row, 64 * words() + rows_.size() - 1);
  }
}

size_t ParityMatrix::column_of(Var var) const {
  return static_cast<size_t>(std::ranges::lower_bound(vars_, var) - vars_.begin());
}

auto ParityMatrix::contradiction() const -> std::vector<Row>::const_iterator {
  return std::find_if(rows_.begin() + std::ssize(pivots_), rows_.end(),
                      [&](const Row& row) { return bit(row, vars_.size()); });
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
  return contradiction() == rows_.end();
}

std::vector<Parity> ParityMatrix::short_consequences() const {
  std::vector<Parity> found;
  // Each pivot is a sum of free variables. Two with the same sum are equivalent.
  std::map<Row, Lit> by_sum;
  for (size_t i = 0; i < pivots_.size(); ++i) {
    Row sum(rows_[i].data(), rows_[i].data() + words());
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
      found.push_back({{var}, odd});
    } else if (terms == 1) {
      found.push_back({{var, vars_[column]}, odd});
    } else if (const auto [twin, fresh] = by_sum.emplace(std::move(sum), Lit(var, odd)); !fresh) {
      found.push_back({{var, twin->second.var()}, odd != twin->second.positive()});
    }
  }
  for (Parity& parity : found) std::ranges::sort(parity.vars);
  return found;
}

std::vector<uint32_t> ParityMatrix::summands_of(const Parity& sum) const {
  Row total = sum.vars.empty() ? *contradiction() : Row(rows_[0].size());
  // A pivot is in its own row alone, so the rows to add are those of the sum's pivots.
  for (const Var var : sum.vars) {
    const auto pivot = std::ranges::find(pivots_, column_of(var));
    if (pivot == pivots_.end()) continue;
    const Row& row = rows_[static_cast<size_t>(pivot - pivots_.begin())];
    std::ranges::transform(total, row, total.begin(), std::bit_xor());
  }
  std::vector<uint32_t> summands;
  for (uint32_t i = 0; i < rows_.size(); ++i) {
    if (bit(total, 64 * words() + i)) summands.push_back(i);
  }
  return summands;
}

void ParityMatrix::solve_for_pivots(Assignment& values) const {
  Row current(words());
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
