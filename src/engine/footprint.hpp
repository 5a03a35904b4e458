#pragma once

#include <cstdint>

namespace posse {

/// The size of a formula, as far as memory depends on it.
struct FormulaSize {
  uint64_t literals = 0;
  uint64_t clauses = 0;
  uint64_t variables = 0;
};

/// The most memory that an engine takes beside the shared formula, in bytes. Each is an upper
/// envelope of the peaks measured on random 3-SAT and 7-SAT, a formula of binary clauses and
/// circuits. What an engine learns later is left to the MemoryWatch.
struct Footprint {
  uint64_t per_literal = 0;
  uint64_t per_clause = 0;
  uint64_t per_variable = 0;

  constexpr uint64_t bytes(const FormulaSize& size) const {
    return per_literal * size.literals + per_clause * size.clauses + per_variable * size.variables;
  }
  constexpr Footprint operator+(const Footprint& other) const {
    return {per_literal + other.per_literal, per_clause + other.per_clause,
            per_variable + other.per_variable};
  }
};

/// Of the formula itself: a literal and the start of a clause take a word each.
constexpr Footprint kFormulaFootprint{.per_literal = 4, .per_clause = 4};
/// Of a local search that keeps a score for each variable.
constexpr Footprint kScoringFootprint{.per_literal = 5, .per_clause = 22, .per_variable = 64};
/// Of one that looks at a false clause alone.
constexpr Footprint kFocusedFootprint{.per_literal = 5, .per_clause = 13, .per_variable = 32};
/// Of the CDCL solver while it simplifies, in a search or as a preprocessor.
constexpr Footprint kCdclFootprint{.per_literal = 21, .per_clause = 12, .per_variable = 220};
constexpr Footprint kLookaheadFootprint{.per_literal = 55, .per_variable = 220};

}  // namespace posse
