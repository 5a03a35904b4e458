#include "generate/random_formulas.hpp"

#include <algorithm>
#include <numeric>

#include "cnf/encode.hpp"
#include "generate/size_check.hpp"

namespace posse {
namespace {

/// The symbols of a Latin square, row by row.
using Square = std::vector<std::vector<uint32_t>>;

/// Each row is a random perfect matching of the columns with the symbols that they lack. One
/// exists by Hall's theorem, and augmenting paths find it.
class RowMatcher {
 public:
  explicit RowMatcher(uint32_t order) : lacking_(order, std::vector<uint32_t>(order)) {
    for (auto& symbols : lacking_) std::iota(symbols.begin(), symbols.end(), 0);
  }

  std::vector<uint32_t> next_row(Random& random) {
    for (auto& symbols : lacking_) random.shuffle(symbols);
    holder_.assign(lacking_.size(), kNobody);
    for (uint32_t column = 0; column < lacking_.size(); ++column) {
      seen_.assign(lacking_.size(), 0);
      place(column);
    }
    std::vector<uint32_t> row(lacking_.size());
    for (uint32_t symbol = 0; symbol < row.size(); ++symbol) {
      row[holder_[symbol]] = symbol;
      std::erase(lacking_[holder_[symbol]], symbol);
    }
    return row;
  }

 private:
  static constexpr uint32_t kNobody = UINT32_MAX;

  // NOLINTNEXTLINE(misc-no-recursion): at most as deep as the order
  bool place(uint32_t column) {
    for (const uint32_t symbol : lacking_[column]) {
      if (std::exchange(seen_[symbol], 1) != 0) continue;
      if (holder_[symbol] != kNobody && !place(holder_[symbol])) continue;
      holder_[symbol] = column;
      return true;
    }
    return false;
  }

  std::vector<std::vector<uint32_t>> lacking_;  // by column
  std::vector<uint32_t> holder_;                // by symbol: its column in the new row
  std::vector<uint8_t> seen_;
};

}  // namespace

Formula quasigroup_with_holes(uint32_t order, uint32_t holes, Random& random) {
  const size_t n = order;
  if (holes > n * n) throw UserError("a square has at most order * order holes");
  const double lacking = 1.0 * holes / order;
  const double choices = 1 + lacking * lacking / order;
  check_size(holes * choices, 1.5 * holes * choices * choices, 3 * holes * choices * choices);

  Square square;
  for (RowMatcher matcher(order); square.size() < n;) square.push_back(matcher.next_row(random));
  std::vector<size_t> cells(n * n);
  std::iota(cells.begin(), cells.end(), 0);
  random.shuffle(cells);
  cells.resize(holes);
  std::ranges::sort(cells);

  std::vector<uint8_t> row_lacks(n * n);
  std::vector<uint8_t> column_lacks(n * n);
  for (const size_t cell : cells) {
    const uint32_t symbol = square[cell / n][cell % n];
    row_lacks[cell / n * n + symbol] = column_lacks[cell % n * n + symbol] = 1;
  }
  // One group for each cell, each row and symbol, and each column and symbol.
  std::vector<std::vector<Lit>> groups(3 * n * n);
  Var variables = 0;
  for (const size_t cell : cells) {
    for (size_t symbol = 0; symbol < n; ++symbol) {
      const size_t in_row = cell / n * n + symbol;
      const size_t in_column = cell % n * n + symbol;
      if (row_lacks[in_row] == 0 || column_lacks[in_column] == 0) continue;
      for (const size_t group : {cell, n * n + in_row, 2 * n * n + in_column})
        groups[group].emplace_back(variables, true);
      ++variables;
    }
  }
  ClauseList clauses;
  for (const auto& group : groups) {
    if (!group.empty()) clauses.add(group);
    add_at_most_one(clauses, group);
  }
  return {variables, std::move(clauses)};
}

}  // namespace posse
