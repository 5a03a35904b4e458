#include "dpll/bulk_search.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

namespace posse {
namespace {

constexpr size_t kPlaces = BulkSearch::kMostVariables;
constexpr size_t kNodesInStep = BitBlock::kBits;
constexpr uint64_t kAllPlaces = ~uint64_t{0};

/// A block for each literal. Before a transposition, each half holds a word for each node instead.
using Truths = std::array<BitBlock, 2 * kPlaces>;
using SweptClauses = std::array<std::vector<uint8_t>, Residual::kWidest + 1>;

/// A clause of w literals rules out 2^-w of the assignments, which is about 1.44 * 2^-w bits. Wider
/// clauses are left out of the sweeps once the others have this many bits for each variable.
constexpr double kSweptBitsPerVariable = 0.9;
constexpr double kBitsPerShare = 1.44;

/// What a step costs besides the literals of its sweep.
constexpr Ticks kStepTicks = 600;

/// Swaps the two off-diagonal squares of side kSide in each square of twice that side.
template <size_t kSide>
[[gnu::always_inline]] inline void swap_squares(Truths& rows) {
  constexpr uint64_t kLow = kAllPlaces / ((uint64_t{1} << kSide) + 1);
  for (size_t first = 0; first < rows.size(); first += 2 * kSide) {
    for (size_t row = first; row < first + kSide; ++row) {
      const BitBlock::Words differ = ((rows[row].words >> kSide) ^ rows[row + kSide].words) & kLow;
      rows[row].words ^= differ << kSide;
      rows[row + kSide].words ^= differ;
    }
  }
  if constexpr (kSide > 1) swap_squares<kSide / 2>(rows);
}

/// Each literal becomes true in the nodes in which all others of its clause are false.
template <size_t kWidth>
[[gnu::always_inline]] inline void sweep_width(const SweptClauses& clauses, Truths& truths) {
  const std::span<const uint8_t> literals = clauses[kWidth];
  for (size_t i = 0; i < literals.size(); i += kWidth) {
    size_t lits[kWidth];
    BitBlock::Words is_false[kWidth];
    BitBlock::Words before[kWidth];
#pragma GCC unroll 8
    for (size_t j = 0; j < kWidth; ++j) {
      lits[j] = literals[i + j];
      is_false[j] = truths[lits[j] ^ kPlaces].words;
      before[j] = j == 0 ? ~BitBlock::Words{} : before[j - 1] & is_false[j - 1];
    }
    BitBlock::Words after = ~BitBlock::Words{};
#pragma GCC unroll 8
    for (size_t j = kWidth; j > 0; --j) {
      truths[lits[j - 1]].words |= before[j - 1] & after;
      after &= is_false[j - 1];
    }
  }
}

/// Wide clauses come first, since what they imply mostly goes on through narrow ones.
template <size_t kWidth>
[[gnu::always_inline]] inline void sweep_down_from(const SweptClauses& clauses, Truths& truths) {
  sweep_width<kWidth>(clauses, truths);
  if constexpr (kWidth > 2) sweep_down_from<kWidth - 1>(clauses, truths);
}

POSSE_VECTORIZED
void propagate_nodes(const SweptClauses& clauses, Truths& truths) {
  swap_squares<kPlaces / 2>(truths);
  sweep_down_from<3>(clauses, truths);
  sweep_down_from<Residual::kWidest>(clauses, truths);
  swap_squares<kPlaces / 2>(truths);
}

}  // namespace

BulkSearch::Result BulkSearch::search(const Residual& residual, std::span<const Var> order,
                                      uint64_t most_steps, Meter& meter) {
  assert(order.size() <= kMostVariables && residual.wide().empty());
  const uint64_t occurring = load(residual, order);
  meter.spend(residual.literals());

  // The first step starts with all values of the first variables, so that it is full.
  stack_.assign(1, {.negative = ~occurring});
  for (uint64_t left = occurring; left != 0 && stack_.size() < kNodesInStep; left &= left - 1) {
    const uint64_t var = left & -left;
    for (size_t i = stack_.size(); i > 0; --i) {
      stack_.push_back({stack_[i - 1].positive | var, stack_[i - 1].negative});
      stack_[i - 1].negative |= var;
    }
  }
  open_ = stack_.size();

  for (steps_ = 0; open_ > 0; ++steps_) {
    if (steps_ == most_steps) return Result::GaveUp;
    if (step()) return Result::Model;
    meter.spend(kStepTicks + swept_literals_ / 4 + std::exchange(checks_, 0) * unswept_.size() / 8);
  }
  return Result::Refuted;
}

uint64_t BulkSearch::load(const Residual& residual, std::span<const Var> order) {
  for (size_t place = 0; place < order.size(); ++place) {
    if (order[place] >= places_.size()) places_.resize(order[place] + 1);
    places_[order[place]] = static_cast<uint8_t>(place);
  }
  unswept_.clear();
  swept_literals_ = 0;
  uint64_t occurring = 0;
  double bits = 0;
  for (size_t width = 2; width <= Residual::kWidest; ++width) {
    const std::span<const Lit> literals = residual.of_width(width);
    const bool sweeps = bits < kSweptBitsPerVariable * static_cast<double>(order.size());
    swept_[width].resize(sweeps ? literals.size() : 0);
    swept_literals_ += swept_[width].size();
    for (size_t first = 0; first < literals.size(); first += width) {
      uint64_t vars = 0;
      uint64_t positive = 0;
      for (size_t i = first; i < first + width; ++i) {
        const size_t place = places_[literals[i].var()];
        assert(order[place] == literals[i].var());
        vars |= uint64_t{1} << place;
        positive |= uint64_t{literals[i].positive()} << place;
        if (sweeps)
          swept_[width][i] = static_cast<uint8_t>(literals[i].positive() ? place : place + kPlaces);
      }
      assert(static_cast<size_t>(std::popcount(vars)) == width);
      occurring |= vars;
      if (!sweeps) unswept_.push_back({positive, vars & ~positive});
    }
    bits +=
        kBitsPerShare * static_cast<double>(literals.size()) / static_cast<double>(width << width);
  }
  return occurring;
}

bool BulkSearch::step() {
  assert(open_ > 0 && open_ <= stack_.size());
  const size_t count = std::min(open_, kNodesInStep);
  open_ -= count;
  std::array<Signs, kNodesInStep> nodes;
  std::copy_n(stack_.begin() + static_cast<ptrdiff_t>(open_), count, nodes.begin());
  Truths truths;
  for (size_t i = 0; i < kNodesInStep; ++i) {
    truths[i / BitBlock::kWords].words[i % BitBlock::kWords] = nodes[i].positive;
    truths[kPlaces + i / BitBlock::kWords].words[i % BitBlock::kWords] = nodes[i].negative;
  }
  propagate_nodes(swept_, truths);

  if (stack_.size() < open_ + 2 * count) stack_.resize(open_ + 2 * kNodesInStep);
  Signs* top = stack_.data() + open_;
  for (size_t i = 0; i < count; ++i) {
    const uint64_t positive = truths[i / BitBlock::kWords].words[i % BitBlock::kWords];
    const uint64_t negative = truths[kPlaces + i / BitBlock::kWords].words[i % BitBlock::kWords];
    assert((nodes[i].positive & ~positive) == 0 && (nodes[i].negative & ~negative) == 0);
    const uint64_t free = ~(positive | negative);
    const uint64_t before = nodes[i].positive | nodes[i].negative;
    // Which case holds cannot be predicted, so this writes two nodes and keeps none, one or both.
    const uint64_t alive = (positive & negative) == 0 ? 1 : 0;
    // After one new literal another sweep seldom finds more.
    const uint64_t implied = ~free & ~before;
    const uint64_t splits = (implied & (implied - 1)) == 0 && free != 0 ? alive : 0;
    if (before == kAllPlaces && alive != 0) [[unlikely]] {
      ++checks_;
      if (!satisfies_unswept(positive)) continue;
      model_ = positive;
      return true;
    }
    const uint64_t var = free & -free & -splits;
    assert(top + 2 <= stack_.data() + stack_.size());
    top[0] = {positive | var, negative};
    top[1] = {positive, negative | var};
    top += alive + splits;
  }
  open_ = static_cast<size_t>(top - stack_.data());
  return false;
}

bool BulkSearch::satisfies_unswept(uint64_t values) const {
  return std::ranges::all_of(unswept_, [&](const Signs& clause) {
    return ((clause.positive & values) | (clause.negative & ~values)) != 0;
  });
}

}  // namespace posse
