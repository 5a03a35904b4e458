// Gauss-Jordan elimination over GF(2), on rows of bits.
#pragma once

#include <optional>

#include "cnf/assignment.hpp"
#include "structure/parity.hpp"

namespace posse {

class ParityMatrix {
 public:
  explicit ParityMatrix(std::span<const Parity> parities);

  /// The variable of each column, ascending.
  const std::vector<Var>& vars() const { return vars_; }

  /// Brings the rows to reduced echelon form, trying the columns as pivots in `order`.
  /// False if the system has no solution.
  bool eliminate(std::span<const uint32_t> order, Meter& meter);

  /// After `eliminate`: adds the units and equivalences that the system implies.
  void add_short_consequences(ClauseList& clauses) const;
  /// After `eliminate`: sets the pivot variables so that `values` solves the system.
  void solve_for_pivots(Assignment& values) const;

 private:
  using Row = std::vector<uint64_t>;  // the bit after the last column is the parity

  static bool bit(const Row& row, size_t column) {
    return (row[column / 64] >> (column % 64) & 1) != 0;
  }
  static void toggle(Row& row, size_t column) { row[column / 64] ^= uint64_t{1} << (column % 64); }

  std::vector<Var> vars_;
  std::vector<Row> rows_;
  std::vector<uint32_t> pivots_;  // of the first rows
};

}  // namespace posse
