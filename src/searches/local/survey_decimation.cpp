#include "searches/local/survey_decimation.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "base/bit_block.hpp"

namespace posse {
namespace {

/// Random formulas settle in 10 to 50 sweeps at first, and in a few after each step.
constexpr uint32_t kMostFirstSweeps = 100;
constexpr uint32_t kMostSweepsInStep = 5;
/// Sweeps end sooner if the change does not shrink by this factor between two marks.
constexpr uint32_t kSweepsBetweenMarks = 15;
constexpr double kLeastDecay = 0.8;
/// Surveys that miss the tolerance count as settled below these changes per variable. That after a
/// step is lax: near the threshold they often swing a little, and decimating on still gets closer
/// to a model than stopping does.
constexpr double kUsableFirstChange = 0.03;
constexpr double kUsableChangeInStep = 0.3;
/// The surveys may be on their way to turning trivial, so one unsettled step is not yet a failure.
constexpr uint32_t kMostUnsettledSteps = 10;

/// The surveys are trivial when the mean of the free variables' greater biases is below this.
constexpr double kTrivialBias = 0.01;
/// Near the threshold they may never be, since the variables that a step releases are forced by the
/// fixed ones. Decimation then ends when this share of the variables is free.
constexpr double kLeastFreeShare = 0.05;
/// Below this complexity per variable there is one cluster or none, and so nothing to choose among.
/// Random 3-SAT falls below it at ratio 4.265, and decimation already fails at ten times as much.
constexpr double kLeastComplexity = 0.0002;

constexpr Ticks kRankingTicksPerVariable = 3;
constexpr Ticks kTicksPerChoice = 100;

/// The key of a variable that is not a candidate.
constexpr int32_t kNoKey = INT32_MAX;

/// Variables are rated so many at a time, in a loop without branches.
constexpr Var kRatedAtOnce = 512;

struct Ratings {
  /// A key is the bits of the share of clusters that the variable's value loses. It is negated for
  /// releasing, so that the lowest key is the best in both.
  std::array<int32_t, kRatedAtOnce> fixing;
  std::array<int32_t, kRatedAtOnce> releasing;
};

/// Returns the sum of the free variables' greater biases.
POSSE_VECTORIZED
double rate_variables(const Surveys& surveys, Var first, Var count, Ratings& __restrict ratings) {
  // Whole numbers add up to the same in any order.
  constexpr float kUnits = 0x1p20F;
  int32_t sum = 0;
  const float* const products = surveys.products(first);
  for (size_t i = 0; i < count; ++i) {
    const Bias bias = Bias::of(products[2 * i], products[2 * i + 1]);
    const int32_t to_false = float_bits(bias.to_false);
    const int32_t to_true = float_bits(bias.to_true);
    const int32_t is_false = sign_mask(products[2 * i]);
    const int32_t is_true = sign_mask(products[2 * i + 1]);
    const int32_t fixed = is_false | is_true;
    ratings.fixing[i] = std::min(to_false, to_true) | (fixed & kNoKey);
    ratings.releasing[i] = (-((to_true & is_false) | (to_false & is_true))) | (~fixed & kNoKey);
    sum += static_cast<int32_t>(kUnits * bits_float(std::max(to_false, to_true) & ~fixed));
  }
  return sum / static_cast<double>(kUnits);
}

}  // namespace

void Decimation::Shortlist::reset(size_t wanted) {
  wanted_ = wanted;
  bound_ = wanted > 0 ? kNoKey : INT32_MIN;
  entries_.clear();
}

void Decimation::Shortlist::add(int32_t key, Var var) {
  assert(wanted_ > 0 && key < bound_);
  entries_.emplace_back(key, var);
  if (entries_.size() >= 2 * wanted_) trim();
}

void Decimation::Shortlist::trim() {
  if (entries_.size() <= wanted_) return;
  const auto last = entries_.begin() + static_cast<ptrdiff_t>(wanted_) - 1;
  std::nth_element(entries_.begin(), last, entries_.end());
  bound_ = last->first;
  entries_.resize(wanted_);
}

std::span<const std::pair<int32_t, Var>> Decimation::Shortlist::chosen() {
  trim();
  return entries_;
}

Decimation::Decimation(const SurveyGraph& graph, const DecimationPace& pace, Random& random,
                       Meter& meter)
    : pace_(pace), meter_(meter), surveys_(graph, random, meter) {
  assert(pace.step > 0 && pace.step < 1 && pace.backtrack < 1);
  if (!settle(kMostFirstSweeps, kUsableFirstChange)) {
    state_ = State::Unsettled;
    return;
  }
  judge();
  if (state_ == State::Advancing && surveys_.complexity() < kLeastComplexity * graph.variables())
    state_ = State::Unclustered;
}

void Decimation::step() {
  assert(state_ == State::Advancing);
  for (const auto& [key, var] : to_fix_.chosen()) {
    const Bias bias = surveys_.bias(var);
    surveys_.fix(Lit(var, bias.to_true > bias.to_false));
    ++fixed_count_;
  }
  for (const auto& [key, var] : to_release_.chosen()) {
    surveys_.release(var);
    assert(fixed_count_ > 0);
    --fixed_count_;
  }
  unsettled_ = settle(kMostSweepsInStep, kUsableChangeInStep) ? 0 : unsettled_ + 1;
  judge();
}

std::vector<Lit> Decimation::fixed() const {
  std::vector<Lit> literals;
  literals.reserve(fixed_count_);
  for (Var var = 0; var < surveys_.variables(); ++var) {
    if (surveys_.is_fixed(var)) literals.emplace_back(var, surveys_.is_true(Lit(var, true)));
  }
  assert(literals.size() == fixed_count_);
  return literals;
}

Assignment Decimation::likeliest() const {
  Assignment values(surveys_.variables());
  for (Var var = 0; var < values.size(); ++var) {
    const Bias bias = surveys_.bias(var);
    values[var] =
        surveys_.is_fixed(var) ? surveys_.is_true(Lit(var, true)) : bias.to_true > bias.to_false;
  }
  return values;
}

bool Decimation::settle(uint32_t most_sweeps, double usable_change) {
  double change = 0;
  double marked = HUGE_VAL;
  for (uint32_t sweep = 1; sweep <= most_sweeps; ++sweep) {
    change = surveys_.sweep();
    if (change < pace_.tolerance) return true;
    if (sweep % kSweepsBetweenMarks != 0) continue;
    if (change > kLeastDecay * marked) break;
    marked = change;
  }
  return change < usable_change;
}

double Decimation::rank() {
  const Var variables = surveys_.variables();
  const double fixing = std::ceil(pace_.step * free_count());
  // Carrying the fraction over keeps the ratio even where a step fixes a single variable.
  owed_ += pace_.backtrack * fixing;
  const auto releasing = static_cast<size_t>(owed_);
  owed_ -= static_cast<double>(releasing);
  to_fix_.reset(static_cast<size_t>(fixing));
  to_release_.reset(releasing);
  double sum = 0;
  Ratings ratings;
  for (Var first = 0; first < variables; first += kRatedAtOnce) {
    const Var count = std::min(kRatedAtOnce, variables - first);
    sum += rate_variables(surveys_, first, count, ratings);
    for (Var i = 0; i < count; ++i) {
      to_fix_.offer(ratings.fixing[i], first + i);
      to_release_.offer(ratings.releasing[i], first + i);
    }
    meter_.spend(kRankingTicksPerVariable * count);
  }
  meter_.spend(kTicksPerChoice * static_cast<Ticks>(fixing * (1 + pace_.backtrack)));
  return sum / std::max<Var>(free_count(), 1);
}

void Decimation::judge() {
  if (rank() < kTrivialBias || free_count() <= kLeastFreeShare * surveys_.variables())
    state_ = State::Finished;
  else if (unsettled_ >= kMostUnsettledSteps)
    state_ = State::Unsettled;
}

}  // namespace posse
