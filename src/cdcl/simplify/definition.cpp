#include "cdcl/simplify/definition.hpp"

#include <cassert>

namespace posse::cdcl {

bool DefinitionFinder::find_and(Side& binaries, Side& longs) {
  const auto mark_all = [&](bool on) {
    for (uint32_t i = 0; i < binaries.clauses.size(); ++i) {
      if (binaries.clauses[i].size() == 1) marks_[~binaries.clauses[i][0]] = on ? i + 1 : 0;
    }
  };
  mark_all(true);
  bool found = false;
  for (uint32_t i = 0; i < longs.clauses.size() && !found; ++i) {
    found = std::ranges::all_of(longs.clauses[i], [&](Lit lit) { return marks_[lit] != 0; });
    if (!found) continue;
    longs.defining[i] = 1;
    for (const Lit lit : longs.clauses[i]) binaries.defining[marks_[lit] - 1] = 1;
  }
  mark_all(false);
  clock_.count(binaries.clauses.size() + longs.clauses.size());
  return found;
}

void DefinitionFinder::choose_inputs() {
  inputs_.clear();
  for (const Row& row : rows_) {
    for (const Lit lit : row.clause) {
      if (marks_[lit]++ == 0 && marks_[~lit] != 0) inputs_.push_back(lit.var());
    }
  }
  const auto rank = [&](Var var) {
    return std::pair(std::min(marks_[Lit(var, true)], marks_[Lit(var, false)]), var);
  };
  if (inputs_.size() > kTableInputs) {
    std::ranges::partial_sort(inputs_, inputs_.begin() + kTableInputs, std::greater(), rank);
    inputs_.resize(kTableInputs);
  }
  for (const Row& row : rows_) {
    for (const Lit lit : row.clause) marks_[lit] = 0;
  }
  std::erase_if(rows_, [&](const Row& row) {
    return std::ranges::any_of(row.clause, [&](Lit lit) {
      return std::ranges::find(inputs_, lit.var()) == inputs_.end();
    });
  });
}

DefinitionFinder::Table DefinitionFinder::table_of(Clause clause) const {
  constexpr std::array<uint64_t, 6> kColumns{0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc,
                                             0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00,
                                             0xffff0000ffff0000, 0xffffffff00000000};
  Table table{};
  for (const Lit lit : clause) {
    const auto input = static_cast<size_t>(std::ranges::find(inputs_, lit.var()) - inputs_.begin());
    assert(input < inputs_.size() && input < kTableInputs);
    for (size_t word = 0; word < table.size(); ++word) {
      const uint64_t column =
          input < kColumns.size() ? kColumns[input] : -(word >> (input - kColumns.size()) & 1);
      table[word] |= lit.positive() ? column : ~column;
    }
  }
  return table;
}

bool DefinitionFinder::find_by_table(Sides& sides) {
  constexpr size_t kLongest = 5;
  rows_.clear();
  for (Side& side : sides) {
    for (uint32_t i = 0; i < side.clauses.size(); ++i) {
      if (side.clauses[i].size() <= kLongest)
        rows_.push_back({side.clauses[i], &side.defining[i], {}});
    }
  }
  clock_.count(4 * rows_.size());
  choose_inputs();
  clock_.count(8 * rows_.size());
  const auto both = [](Table first, const Table& second) {
    for (size_t word = 0; word < first.size(); ++word) first[word] &= second[word];
    return first;
  };
  std::ranges::stable_sort(rows_, {}, [](const Row& row) { return row.clause.size(); });
  Table all;
  all.fill(UINT64_MAX);
  before_.assign(1, all);
  for (Row& row : rows_) {
    row.satisfied = table_of(row.clause);
    before_.push_back(both(before_.back(), row.satisfied));
  }
  if (before_.back() != Table{}) return false;
  // From the longest down, a clause stays only if the contradiction needs it.
  Table kept = all;
  for (size_t i = rows_.size(); i-- > 0;) {
    if (both(before_[i], kept) == Table{}) continue;
    *rows_[i].defining = 1;
    kept = both(kept, rows_[i].satisfied);
  }
  assert(kept == Table{});
  return true;
}

DefinitionFinder::Kind DefinitionFinder::find(Sides& sides) {
  assert(sides[0].defining.size() == sides[0].clauses.size() &&
         sides[1].defining.size() == sides[1].clauses.size());
  if (find_and(sides[0], sides[1]) || find_and(sides[1], sides[0])) return Kind::And;
  return find_by_table(sides) ? Kind::Table : Kind::None;
}

}  // namespace posse::cdcl
