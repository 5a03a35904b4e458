// Families with a known answer and no randomness.
#pragma once

#include "cnf/formula.hpp"

namespace posse {

/// Each pigeon has a hole, and no hole has two.
Formula pigeons(uint32_t count, uint32_t holes);

/// n queens on an n by n board: one in each row, and none attacks another.
Formula queens(uint32_t n);

/// A two-colouring of the edges of a complete graph with no red clique of `red` vertices and no
/// blue one of `blue`.
Formula ramsey(uint32_t vertices, uint32_t red, uint32_t blue);

/// 3d variables in 2d three-variable XORs of odd total parity. Unsatisfiable.
Formula dubois(uint32_t degree);

/// An acyclic digraph on n vertices without a source, as a strict partial order. Unsatisfiable.
Formula no_source(uint32_t n);

/// A tiling by dominoes of an n by n board without two opposite corners. Unsatisfiable.
Formula mutilated_chessboard(uint32_t n);

}  // namespace posse
