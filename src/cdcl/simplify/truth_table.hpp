#pragma once

#include <array>
#include <bit>
#include <cassert>
#include <optional>

#include "cdcl/state/trail.hpp"

namespace posse::cdcl {

/// A function of at most four variables, in a form that does not depend on how it was written.
/// Bit r of a table is the value in row r, and bit i of r is the value of input i.
class TruthTable {
 public:
  static constexpr uint32_t kMostInputs = 4;
  static constexpr uint16_t kIfThenElse = 0xd8;
  static constexpr uint16_t parity(uint32_t inputs) {
    return static_cast<uint16_t>(0x6996 & ((1U << (1U << inputs)) - 1));
  }

  /// The function `table` of `inputs`, which may repeat a variable or have values.
  TruthTable(uint16_t table, Clause inputs, const Trail& trail) {
    assert(inputs.size() <= kMostInputs);
    for (const Lit input : inputs) {
      if (trail[input] == kOpen) insert(Lit(input.var(), true));
    }
    support_ = variables_;
    support_size_ = size_;
    evaluate(table, inputs, trail);
    support_size_ = 0;
    for (uint32_t i = 0; i < size_; ++i) {
      if (((bits_ ^ bits_ << (1U << i)) & kColumns[i]) != 0)
        support_[support_size_++] = variables_[i];
    }
    if (support_size_ < size_) evaluate(table, inputs, trail);
    bits_ &= all_rows();
  }

  /// The open variables among the inputs, as ascending positive literals.
  Clause variables() const { return {variables_.data(), size_}; }
  /// Those that the function depends on. The rows are over these.
  Clause support() const { return {support_.data(), support_size_}; }
  uint32_t rows() const { return 1U << support_size_; }
  bool value(uint32_t row) const { return (bits_ >> row & 1) != 0; }
  /// The table of the function or of its negation, whichever is false in row 0.
  uint16_t normal_bits() const {
    return static_cast<uint16_t>(value(0) ? bits_ ^ all_rows() : bits_);
  }
  /// The one row that differs from all others, if the function is an AND up to signs.
  std::optional<uint32_t> odd_row() const {
    for (const uint32_t bits : {bits_, bits_ ^ all_rows()}) {
      if (std::has_single_bit(bits)) return std::countr_zero(bits);
    }
    return std::nullopt;
  }
  /// Writes the literals that hold in `row`.
  void spell(uint32_t row, std::span<Lit> cube) const {
    assert(row < rows() && cube.size() == support_size_);
    for (uint32_t i = 0; i < support_size_; ++i)
      cube[i] = support_[i].negated_if((row >> i & 1) == 0);
  }

 private:
  static constexpr std::array<uint32_t, kMostInputs> kColumns{0xaaaa, 0xcccc, 0xf0f0, 0xff00};

  uint32_t all_rows() const { return (1U << rows()) - 1; }

  void insert(Lit lit) {
    if (std::ranges::find(variables(), lit) != variables().end()) return;
    for (uint32_t i = 0; i < size_; ++i) {
      if (lit < variables_[i]) std::swap(lit, variables_[i]);
    }
    assert(size_ < kMostInputs);
    variables_[size_++] = lit;
  }

  /// An open variable outside the support counts as false.
  void evaluate(uint16_t table, Clause inputs, const Trail& trail) {
    std::array<uint32_t, kMostInputs> columns{};
    for (size_t i = 0; i < inputs.size(); ++i) {
      const Lit positive(inputs[i].var(), true);
      columns[i] = trail[positive] == kTrue ? UINT32_MAX : 0;
      for (uint32_t j = 0; j < support_size_; ++j) {
        if (support_[j] == positive) columns[i] = kColumns[j];
      }
      if (!inputs[i].positive()) columns[i] = ~columns[i];
    }
    bits_ = 0;
    for (uint32_t rest = table; rest != 0; rest &= rest - 1) {
      const int row = std::countr_zero(rest);
      uint32_t term = UINT16_MAX;
      for (size_t i = 0; i < inputs.size(); ++i)
        term &= (row >> i & 1) != 0 ? columns[i] : ~columns[i];
      bits_ |= term;
    }
  }

  std::array<Lit, kMostInputs> variables_;
  std::array<Lit, kMostInputs> support_;
  uint32_t size_ = 0;
  uint32_t support_size_ = 0;
  uint32_t bits_ = 0;
};

}  // namespace posse::cdcl
