#include "searches/structure/symmetry/full_cliques.hpp"

#include <set>

#include "base/distinct.hpp"
#include "cnf/occurrences.hpp"
#include "searches/structure/symmetry/clique.hpp"

namespace posse::symmetry {
namespace {

class SquareFinder {
 public:
  SquareFinder(const Formula& formula, Meter& meter)
      : formula_(formula),
        meter_(meter),
        implied_(implications_of(formula.variables(), formula)),
        row_of_(formula.variables(), kNone) {
    constexpr size_t kShortestRow = 4;  // search finds the columns of a smaller square at once
    for (uint32_t index = 0; index < 2 * formula.variables(); ++index) {
      const std::span<Lit> implied = implied_[Lit::from_index(index)];
      std::ranges::sort(implied);
      meter.spend(5 + 30 * implied.size());
    }
    for (uint32_t id = 0; id < formula.size(); ++id) {
      const Clause row = formula[id];
      const auto has_rivals = [&](Lit lit) { return implied_[lit].size() + 1 >= row.size(); };
      if (row.size() < kShortestRow || !std::ranges::all_of(row, has_rivals)) continue;
      rows_.push_back(id);
      known_.emplace(row.begin(), row.end());
      for (const Lit lit : row) row_of_[lit] = std::min(row_of_[lit], id);
      meter.spend(100 * row.size());
    }
  }

  /// Each pair of rows is tried for one square, by the column of the first one's first literal.
  ClauseList run(Ticks deadline) && {
    for (const uint32_t id : rows_) {
      const Lit first = formula_[id][0];
      if (row_of_[first] != id) continue;
      const std::vector<Lit> rivals = rivals_of(first);
      for (const Lit second : rivals) {
        if (meter_.spent() >= deadline) return std::move(columns_);
        if (row_of_[second] > id && !joined_.contains({id, row_of_[second]}))
          try_square(first, second, rivals);
      }
    }
    return std::move(columns_);
  }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  bool excludes(Lit one, Lit other) const {
    return std::ranges::binary_search(implied_[one], ~other);
  }

  /// Ascending: the literals that it excludes, in other rows as long as its own.
  std::vector<Lit> rivals_of(Lit lit) const {
    std::vector<Lit> rivals;
    for (const Lit implied : implied_[lit]) {
      const uint32_t row = row_of_[~implied];
      if (row != kNone && row != row_of_[lit] &&
          formula_[row].size() == formula_[row_of_[lit]].size())
        rivals.push_back(~implied);
    }
    sort_distinct(rivals);
    meter_.spend(20 + 15 * implied_[lit].size());
    return rivals;
  }

  void try_square(Lit first, Lit second, std::span<const Lit> around_first) {
    constexpr Ticks kTicksPerCell = 2000;
    const size_t side = formula_[row_of_[first]].size();
    const auto common_rivals = [&](Lit lit) {
      std::vector<Lit> common;
      std::ranges::set_intersection(rivals_of(lit), around_first, std::back_inserter(common));
      return common;
    };
    if (common_rivals(second).size() + 2 < side) return;
    std::vector<Lit> column =
        large_clique({&second, 1}, common_rivals, side - 1, meter_, kTicksPerCell * side * side);
    column.push_back(first);
    if (column.size() != side) return;
    std::vector<uint32_t> rows;
    rows.reserve(side);
    for (const Lit lit : column) rows.push_back(row_of_[lit]);
    for (const uint32_t one : rows) {
      for (const uint32_t other : rows) joined_.emplace(one, other);
    }
    meter_.spend(side * side * (100 + 10 * side));
    for (const std::vector<Lit>& found : columns_of(rows)) {
      if (known_.emplace(found.begin(), found.end()).second) columns_.add(found);
    }
  }

  /// Soundness rests on this alone: each literal of each row gets a place in one of as many columns
  /// as there are rows, and excludes all others there. Empty if that fails.
  std::vector<std::vector<Lit>> columns_of(std::span<const uint32_t> rows) const {
    std::vector<std::vector<Lit>> columns(rows.size());
    for (size_t height = 0; height < rows.size(); ++height) {
      for (const Lit lit : formula_[rows[height]]) {
        const auto place = std::ranges::find_if(columns, [&](const std::vector<Lit>& column) {
          return column.size() == height &&
                 std::ranges::all_of(column, [&](Lit above) { return excludes(lit, above); });
        });
        if (place == columns.end()) return {};
        place->push_back(lit);
      }
    }
    return columns;
  }

  const Formula& formula_;
  Meter& meter_;
  Implications implied_;
  /// The clauses that may be rows, and for each literal the first of those that has it.
  std::vector<uint32_t> rows_;
  LitMap<uint32_t> row_of_;
  std::set<std::pair<uint32_t, uint32_t>> joined_;
  std::set<std::set<Lit>> known_;
  ClauseList columns_;
};

}  // namespace

ClauseList columns_of_full_cliques(const Formula& formula, Meter& meter, Ticks budget) {
  SquareFinder finder(formula, meter);
  return std::move(finder).run(meter.spent() + budget);
}

}  // namespace posse::symmetry
