#include "planning/classic.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

namespace posse {
namespace {

enum Kind { kWalkSat, kWalkSatz, kChSat, kHsat, kTwsat };

constexpr std::array kPattern{kWalkSat,  kWalkSatz, kWalkSatz, kChSat,    kHsat,     kWalkSat,
                              kWalkSat,  kTwsat,    kWalkSatz, kWalkSatz, kWalkSatz, kWalkSatz,
                              kWalkSatz, kWalkSatz, kChSat,    kWalkSat};

/// The moves of WalkSatz. Each suits other formulas: the cheap ones random and colouring problems,
/// those that follow implications planning and circuits.
constexpr std::array kWalkSatzMoves{"implied=follow:noise=0.1",  "implied=ignore:noise=0.03",
                                    "implied=follow:noise=0.3",  "implied=weigh:noise=0.3",
                                    "implied=ignore:noise=0.1",  "implied=follow:noise=0.03",
                                    "implied=ignore:noise=0.25", "implied=ignore:noise=0.06"};

/// How many entries of the same kind come before this one.
uint64_t ordinal(uint64_t index) {
  const size_t place = index % kPattern.size();
  uint64_t count = 0;
  for (size_t i = 0; i < kPattern.size(); ++i) {
    if (kPattern[i] == kPattern[place]) count += index / kPattern.size() + (i < place ? 1 : 0);
  }
  return count;
}

/// The usual values first, then golden-ratio steps that spread evenly over [0.1, 0.6].
double noise(uint64_t ordinal) {
  constexpr std::array kFirst{0.5, 0.2, 0.57, 0.35};
  if (ordinal < kFirst.size()) return kFirst[ordinal];
  return std::round(100 + 500 * std::fmod(0.6180339887 * static_cast<double>(ordinal), 1)) / 1000;
}

}  // namespace

Slot classic_slot(uint64_t index) {
  const uint64_t nth = ordinal(index);
  switch (kPattern[index % kPattern.size()]) {
    case kWalkSat:
      return {parse_engine(fmt::format("walksat:noise={}:averaging=true:flips-per-variable=2000",
                                       noise(nth))),
              "focused random walk; the noise is spread over the ranks"};
    case kWalkSatz:
      return {parse_engine(fmt::format("walksatz:averaging=true:{}",
                                       kWalkSatzMoves[nth % kWalkSatzMoves.size()])),
              "walks in a subtree, and searches it to the end",
              {.most_boost = kMostBoost}};
    case kChSat:
      return {parse_engine(fmt::format("chsat:propagate=true:shorten=true:retrace=true:guided=true:"
                                       "max-nogoods=2000:clause={}",
                                       nth % 2 == 0 ? "c4" : "c2")),
              "complete; learns the nogoods that the others import"};
    case kHsat:
      return {parse_engine("hsat:averaging=true"), "hill-climbing with history"};
    case kTwsat:
      break;
  }
  return {parse_engine("twsat:averaging=true"), "hill-climbing with a tabu list"};
}

}  // namespace posse
