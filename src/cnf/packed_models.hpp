// Many models of one formula, at a bit for each variable.
#pragma once

#include "cnf/constraints.hpp"

namespace posse {

/// The values of one model. Variable v is bit v % 64 of word v / 64.
using PackedModel = std::span<const uint64_t>;

inline bool value_in(PackedModel model, Var var) {
  return (model[var / 64] >> (var % 64) & 1) != 0;
}

struct PackedModels {
  size_t width() const { return variables / 64 + 1; }
  size_t size() const { return words.size() / width(); }
  bool empty() const { return words.empty(); }
  PackedModel operator[](size_t i) const { return {&words[i * width()], width()}; }

  /// All must have the same variables.
  void add(const Assignment& values);
  void append(PackedModels more);
  /// Drops those that agree with `values` on the variables `shown`.
  void drop_like(const Assignment& values, std::span<const Var> shown);

  Var variables = 0;
  std::vector<uint64_t> words = {};
};

/// Whether all `models` satisfy the clauses and the constraints. It checks 64 at a time.
bool all_satisfy(const PackedModels& models, const Formula& formula,
                 const Constraints& constraints);

}  // namespace posse
