// Literals that look alike, by colour refinement. All literals start with one colour. In each round
// a clause takes a colour from those of its literals, and a literal from those of its clauses and
// its opposite, until no class splits any more.
//
// Literals that a symmetry maps to each other end in one class. The converse may fail, so a class
// is a guess and never a ground for a deduction. Unlike symmetry/colouring.hpp, this builds no
// graph and gives up after a few rounds, so a formula without symmetry costs it little.
#pragma once

#include "cnf/formula.hpp"
#include "engine/meter.hpp"

namespace posse {

/// For each variable, the first literal of its positive literal's class, as `Reduction` takes them.
/// A variable whose two literals look alike stands for itself. Empty unless at most `most_kept` of
/// the variables that occur stand for themselves.
std::vector<Lit> orbit_leaders(const Formula& formula, double most_kept, Meter& meter);

}  // namespace posse
