#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace posse {

/// A variable, counted from 0.
using Var = uint32_t;

/// A variable or its negation. It converts to no number on its own, so it cannot pass for a Var.
class Lit {
 public:
  constexpr Lit() = default;
  /// The literal that holds when `var` has `value`.
  constexpr Lit(Var var, bool value) : index_(2 * var + (value ? 1 : 0)) {}

  static constexpr Lit from_index(uint32_t index) { return {index >> 1, (index & 1) != 0}; }
  static constexpr Lit from_dimacs(int number) {
    return {static_cast<Var>(number < 0 ? -number : number) - 1, number > 0};
  }

  constexpr Var var() const { return index_ >> 1; }
  constexpr bool positive() const { return (index_ & 1) != 0; }
  /// The position in a table with two entries per variable.
  constexpr uint32_t index() const { return index_; }
  constexpr int dimacs() const {
    const int number = static_cast<int>(var()) + 1;
    return positive() ? number : -number;
  }

  constexpr Lit operator~() const { return negated_if(true); }
  constexpr Lit negated_if(bool negate) const {
    Lit result;
    result.index_ = index_ ^ (negate ? 1 : 0);
    return result;
  }
  constexpr auto operator<=>(const Lit&) const = default;

 private:
  uint32_t index_ = 0;
};

using Clause = std::span<const Lit>;

/// A conjunction of literals: the decisions on the path to a subtree.
using Cube = std::vector<Lit>;

/// The clause that forbids `cube`.
inline std::vector<Lit> negation(std::span<const Lit> cube) {
  std::vector<Lit> clause;
  clause.reserve(cube.size());
  for (const Lit lit : cube) clause.push_back(~lit);
  return clause;
}

/// A table with one entry per literal.
template <class T>
class LitMap {
 public:
  LitMap() = default;
  explicit LitMap(Var variables, const T& value = T()) : items_(2 * size_t{variables}, value) {}

  T& operator[](Lit lit) { return items_[lit.index()]; }
  const T& operator[](Lit lit) const { return items_[lit.index()]; }
  T* data() { return items_.data(); }
  const T* data() const { return items_.data(); }
  void resize(Var variables) { items_.resize(2 * size_t{variables}); }
  void fill(const T& value) { items_.assign(items_.size(), value); }

 private:
  std::vector<T> items_;
};

}  // namespace posse
