// A small system of parities that a search changes at each node, and copies for backtracking.
#pragma once

#include <memory>

#include "base/ticks.hpp"
#include "cnf/parity.hpp"

namespace posse {

class DenseRows {
 public:
  DenseRows() = default;
  /// `order` has every variable of the parities. Those that come late in it are eliminated first.
  DenseRows(std::span<const Parity> parities, std::span<const Var> order, Var variables);

  /// Puts in the values of true literals.
  void assign(std::span<const Lit> literals);
  /// Writes `by` for `old`, which must be equal to it. Does nothing unless both have a column.
  void replace(Lit old, Lit by);
  /// Gauss-Jordan elimination. False if there is no solution. Else `units` gets the literals that
  /// the rows imply, and rows that say nothing are dropped.
  bool eliminate(std::vector<Lit>& units);

  /// The work done since the last call.
  Ticks take_ticks() { return std::exchange(ticks_, 0); }

 private:
  struct Columns {
    std::vector<Var> vars;
    /// By variable.
    std::vector<uint32_t> of;
  };

  size_t rows() const { return bits_.size() / width_; }
  uint64_t* row(size_t index) { return &bits_[index * width_]; }
  /// Adds row `index` to all others that have the column.
  void clear_column(size_t index, size_t word, uint64_t bit);

  std::shared_ptr<const Columns> columns_;
  /// In words. The last one of a row is its parity.
  size_t width_ = 1;
  std::vector<uint64_t> bits_;
  Ticks ticks_ = 0;
};

}  // namespace posse
