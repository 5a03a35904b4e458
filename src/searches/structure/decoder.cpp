#include "searches/structure/decoder.hpp"

#include <algorithm>
#include <cmath>

namespace posse {
namespace {

constexpr int kSamples = 60;
constexpr cdcl::Limits kPerCall{.conflicts = 300};

}  // namespace

Decoder::Decoder(Context& context, std::span<const Parity> parities)
    : context_(context),
      variables_(context.formula.variables()),
      session_(context, cdcl::without_simplification({}), Session::Clauses::OfTheContext),
      matrix_(parities),
      rows_(parities.size()),
      true_share_(matrix_.vars().size()) {
  session_.solver().add(context.formula);
  sample();
}

/// Each sample insists on random values for a few of the variables, to spread the models out.
void Decoder::sample() {
  Random& random = context_.random;
  const std::vector<Var>& vars = matrix_.vars();
  int samples = 0;
  int failures = 0;
  for (int call = 0; call < 4 * kSamples && samples < kSamples; ++call) {
    session_.solver().set_phases(random_assignment(variables_, random));
    std::vector<Lit> insisted(std::min<size_t>(vars.size() / 8, 8));
    for (Lit& lit : insisted) lit = Lit(vars[random.below(vars.size())], random.coin());
    const Outcome outcome = session_.solve(insisted, kPerCall);
    if (outcome == Outcome::NotYet && ++failures > 3 + samples / 4)
      return;  // the clauses are hard too
    if (outcome != Outcome::Model) continue;
    const Assignment values = session_.solver().model(variables_);
    for (size_t column = 0; column < vars.size(); ++column)
      true_share_[column] += values[vars[column]];
    ++samples;
  }
  for (double& share : true_share_) share /= std::max(1, samples);
  order_columns();
  chance_ = 1;
  for (size_t i = rows_; i < order_.size(); ++i)
    chance_ *= std::max(true_share_[order_[i]], 1 - true_share_[order_[i]]);
}

void Decoder::order_columns() {
  std::vector<std::pair<double, uint32_t>> keyed;
  for (uint32_t column = 0; column < true_share_.size(); ++column) {
    // The samples are not drawn evenly, so their certainty counts for less than chance does.
    keyed.emplace_back(std::abs(true_share_[column] - 0.5) + 2 * context_.random.real(), column);
  }
  std::ranges::sort(keyed);
  order_.clear();
  for (const auto& [key, column] : keyed) order_.push_back(column);
  context_.meter.spend(100 * order_.size());
}

std::optional<Assignment> Decoder::attempt() {
  ++context_.counters.tries;
  order_columns();
  if (!matrix_.eliminate(order_, context_.meter)) return std::nullopt;
  const std::vector<Var>& vars = matrix_.vars();
  Assignment values(variables_);
  for (size_t column = 0; column < vars.size(); ++column) {
    values[vars[column]] = true_share_[column] + 0.3 * (context_.random.real() - 0.5) > 0.5;
  }
  matrix_.solve_for_pivots(values);
  std::vector<Lit> guess;
  guess.reserve(vars.size());
  for (const Var var : vars) guess.emplace_back(var, values[var] != 0);
  context_.meter.spend(1000 * guess.size());
  if (session_.solve(guess, kPerCall) != Outcome::Model) return std::nullopt;
  return session_.solver().model(variables_);
}

}  // namespace posse
