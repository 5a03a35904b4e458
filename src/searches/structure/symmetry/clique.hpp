#pragma once

#include <functional>

#include "cnf/literal.hpp"
#include "engine/meter.hpp"

namespace posse::symmetry {

/// Gives each neighbour of a literal once.
using Neighbours = std::function<std::vector<Lit>(Lit)>;

/// A large clique with one of the `roots`, which is its first. Among equals it prefers the earlier
/// root. It is the largest unless `budget` runs out, or it has `enough` members.
///
/// This is branch and bound on the neighbours of each root, bounded by a greedy colouring (Tomita
/// and Seki's MCQ).
std::vector<Lit> large_clique(std::span<const Lit> roots, const Neighbours& neighbours_of,
                              size_t enough, Meter& meter, Ticks budget);

}  // namespace posse::symmetry
