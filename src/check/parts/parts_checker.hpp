#pragma once

// Checks a proof in parts, on any number of ranks.
//
// The parts are laid end to end, and each rank checks the steps in one stretch of their bytes.
// Then the entries of the ranks' ledgers meet at their homes, where each import finds its export.
//
// It is sound because the steps, sorted by round and then by part, are one LRAT proof. An import
// comes a round after its export, so nothing rests on itself. And at a RAT step, all clauses with
// its pivot that can still be used are its own part's. (The scheme of imports that their producers
// confirm is PalRUP's.)

#include <functional>

#include "check/parts/manifest.hpp"

namespace posse {

/// This process among the ranks of a check.
struct Checkers {
  uint32_t rank = 0;
  uint32_t ranks = 1;
  /// Collective. Sends the bytes to the rank so much higher, modulo their number, and returns those
  /// of the rank so much lower.
  std::function<std::string(uint32_t distance, std::string bytes)> shift = {};
  /// Called now and then. A UserError from it ends this rank's work as a fault.
  std::function<void()> attend = {};
};

struct PartsVerdict {
  /// Empty if the proof refutes the formula.
  std::string fault;
  uint64_t additions = 0;
  /// The most CPU time that a rank has had in all.
  double seconds = 0;
};

/// Collective. `formula` is the input as it was read. Only rank 0's verdict counts.
PartsVerdict check_parts(const Formula& formula, const Manifest& manifest,
                         const Checkers& checkers = {});

}  // namespace posse
