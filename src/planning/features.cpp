#include "planning/features.hpp"

#include <algorithm>
#include <numbers>

#include "planning/ramps.hpp"

namespace posse {
namespace {

/// A variable counts as at most three standard deviations off, so that one hub decides nothing.
constexpr double kMostSquaredDeviation = 9;

/// The factor by which dispersion or imbalance is off 1 where a formula looks half random.
constexpr double kHalfRandomFactor = 2;
/// The share of odd clauses at which it does.
constexpr double kHalfRandomOddShare = 0.2;

/// A formula is half a conflict graph with this share of longer clauses, or so many clauses for
/// each variable.
constexpr double kHalfConflictLongShare = 0.04;
constexpr double kHalfConflictClauses = 15;

constexpr double kFixedOne = 1 << 20;

uint64_t squared_deviation(double deviation, double variance) {
  return static_cast<uint64_t>(kFixedOne *
                               std::min(deviation * deviation / variance, kMostSquaredDeviation));
}

double nearness_to_one(double ratio) {
  return ratio <= 0 ? 0 : falling(std::max(ratio, 1 / ratio) - 1, kHalfRandomFactor - 1);
}

uint64_t literals_among_balanced(const Formula& formula, const LitMap<uint32_t>& count) {
  const auto is_balanced = [&](Lit lit) { return count[lit] == count[~lit]; };
  uint64_t literals = 0;
  for (const Clause clause : formula)
    literals += clause.size() >= 3 && std::ranges::all_of(clause, is_balanced) ? clause.size() : 0;
  return literals;
}

}  // namespace

Features::Features(const Formula& formula)
    : clauses(formula.size()), literals(formula.literals().size()) {
  if (literals == 0) return;
  LitMap<uint32_t> count(formula.variables());
  for (const Lit lit : formula.literals()) ++count[lit];
  std::vector<uint32_t> totals;
  // The sums are in fixed point, so that not even their rounding depends on the variables' order.
  uint64_t imbalances = 0;
  uint64_t balanced = 0;
  for (Var var = 0; var < formula.variables(); ++var) {
    const double positive = count[Lit(var, true)];
    const double negative = count[Lit(var, false)];
    if (positive + negative == 0) continue;
    totals.push_back(static_cast<uint32_t>(positive + negative));
    imbalances += squared_deviation(positive - negative, positive + negative);
    if (positive == negative) balanced += totals.back();
  }
  balanced_share = static_cast<double>(balanced) / static_cast<double>(literals);
  all_balanced_share =
      static_cast<double>(literals_among_balanced(formula, count)) / static_cast<double>(literals);
  variables = totals.size();
  const auto median = totals.begin() + std::ssize(totals) / 2;
  std::nth_element(totals.begin(), median, totals.end());
  const double typical = *median;
  uint64_t dispersions = 0;
  for (const uint32_t total : totals) dispersions += squared_deviation(total - typical, typical);
  dispersion = static_cast<double>(dispersions) / kFixedOne / static_cast<double>(variables);
  imbalance = static_cast<double>(imbalances) / kFixedOne / static_cast<double>(variables);

  std::vector<uint32_t> by_length(std::max(formula.longest(), 3U) + 1);
  for (const Clause clause : formula) ++by_length[clause.size()];
  binary_share = by_length[2] / static_cast<double>(clauses);
  for (size_t length = by_length.size() - 1; length > 0; --length)
    load = (load + by_length[length]) / 2;
  load /= std::numbers::ln2 * static_cast<double>(variables);
  odd_share =
      1 - *std::max_element(by_length.begin() + 3, by_length.end()) / static_cast<double>(clauses);
}

double Features::randomness() const {
  return nearness_to_one(dispersion) * nearness_to_one(imbalance) *
         falling(odd_share, kHalfRandomOddShare);
}

double Features::conflict_density() const {
  if (variables == 0) return 0;
  return falling(1 - binary_share, kHalfConflictLongShare) *
         rising(static_cast<double>(clauses) / static_cast<double>(variables),
                kHalfConflictClauses);
}

double Features::parity() const {
  // Circuits with many multiplexers and adders come to 0.7 and 0.4.
  return std::clamp(std::max((balanced_share - 0.75) / 0.15, (all_balanced_share - 0.4) / 0.1), 0.0,
                    1.0);
}

double Features::regular_conflicts() const {
  constexpr double kHalfRegularDispersion = 0.15;
  constexpr double kHalfRegularLongShare = 0.3;
  return falling(dispersion, kHalfRegularDispersion) *
         falling(1 - binary_share, kHalfRegularLongShare);
}

double Features::looseness() const {
  // For 3-SAT: all of it up to 3.2 clauses for each variable, and none from 3.8 on.
  return std::clamp((0.68 - load) / 0.1, 0.0, 1.0);
}

}  // namespace posse
