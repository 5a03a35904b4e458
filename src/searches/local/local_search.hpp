// The outer loop of every local search: Max-tries tries of Max-flips flips.
//
// With averaging (Selman and Kautz), a try begins from the bitwise average of two good
// assignments: the best of the last try, and either another engine's or the best of the try
// before. Every 10 to 50 tries it begins afresh, because the averages converge.
#pragma once

#include "engine/kind.hpp"
#include "searches/local/walker.hpp"

namespace posse {

using WalkerFactory = std::unique_ptr<Walker> (*)(const Formula&, const Options&, uint64_t seed);

template <class Kind>
std::unique_ptr<Walker> make_walker(const Formula& formula, const Options& options, uint64_t seed) {
  return std::make_unique<Kind>(formula, options, seed);
}

/// A registry row for a local search. `options` are the walker's own; the common ones are added,
/// two of them with the given defaults.
EngineKind local_search_kind(std::string_view name, std::string_view summary, OptionTable options,
                             WalkerFactory factory, std::string_view start = "random",
                             int64_t flips_per_variable = 0);

}  // namespace posse
