// Gauss-Jordan elimination over GF(2), on rows of bits.
#pragma once

#include "cnf/assignment.hpp"
#include "searches/structure/parity.hpp"

namespace posse {

class ParityMatrix {
 public:
  /// `traced` keeps what `summands_of` needs, in rows that are up to twice as long.
  explicit ParityMatrix(std::span<const Parity> parities, bool traced = false);

  /// The variable of each column, ascending.
  const std::vector<Var>& vars() const { return vars_; }

  /// Brings the rows to reduced echelon form, trying the columns as pivots in `order`.
  /// False if the system has no solution.
  bool eliminate(std::span<const uint32_t> order, Meter& meter);

  /// After `eliminate`: the units and equivalences that the system implies.
  std::vector<Parity> short_consequences() const;
  /// After `eliminate`, if traced: the places of given parities that add up to `sum`. That is a
  /// consequence, or has no variable if the system has no solution.
  std::vector<uint32_t> summands_of(const Parity& sum) const;
  /// After `eliminate`: sets the pivot variables so that `values` solves the system.
  void solve_for_pivots(Assignment& values) const;

 private:
  /// The columns and then the parity, in `words()` words. If traced, a bit for each given parity
  /// follows, which is set if the row has it as a summand.
  using Row = std::vector<uint64_t>;

  size_t words() const { return vars_.size() / 64 + 1; }
  size_t column_of(Var var) const;
  /// After `eliminate`: a row that says 0 = 1, or the end.
  std::vector<Row>::const_iterator contradiction() const;

  static bool bit(const Row& row, size_t column) {
    return (row[column / 64] >> (column % 64) & 1) != 0;
  }
  static void toggle(Row& row, size_t column) { row[column / 64] ^= uint64_t{1} << (column % 64); }

  std::vector<Var> vars_;
  std::vector<Row> rows_;
  std::vector<uint32_t> pivots_;  // of the first rows
};

}  // namespace posse
