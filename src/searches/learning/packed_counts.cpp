#include "searches/learning/packed_counts.hpp"

#include <algorithm>

namespace posse {
namespace packed {
namespace {

using Words = BitBlock::Words;

size_t sign_of(Lit lit) { return lit.positive() ? 1 : 0; }

/// Lists the clauses that `select(place, block, chosen)` chooses in each block of the column, and
/// returns the number of subsets. It is always inlined, to be compiled for its caller's CPU.
///
/// Most masks are empty, but which cannot be predicted, and testing a vector is slow. So the masks
/// of 16 blocks are computed without a branch, along with a bit for each word that is not empty.
template <class Select>
[[gnu::always_inline]] inline size_t list_chosen(const Column& column, Subset* subsets,
                                                 Select select) {
  constexpr size_t kBatch = 64 / BitBlock::kWords;
  const std::span<const uint32_t> blocks = column.blocks;
  size_t listed = 0;
  for (size_t start = 0; start < blocks.size(); start += kBatch) {
    std::array<Words, kBatch> chosen;
    Words marks{};
    Words mark{1, 2, 4, 8};
    const size_t count = std::min(kBatch, blocks.size() - start);
    for (size_t i = 0; i < count; ++i, mark <<= BitBlock::kWords) {
      select(start + i, blocks[start + i], chosen[i]);
      marks |= chosen[i] == 0 ? Words{} : mark;
    }
    for (uint64_t rest = marks[0] | marks[1] | marks[2] | marks[3]; rest != 0; rest &= rest - 1) {
      const auto bit = static_cast<uint32_t>(std::countr_zero(rest));
      const uint32_t i = bit / BitBlock::kWords;
      const uint32_t word = bit % BitBlock::kWords;
      subsets[listed++] = {blocks[start + i] * BitBlock::kBits + 64 * word, chosen[i][word]};
    }
  }
  return listed;
}

/// Makes the column's literal of `sign` true, and lists the clauses whose truth has changed.
POSSE_VECTORIZED
size_t flip_column(const Column& column, size_t sign, size_t depth, BitBlock* all_digits,
                   Weak* weak, Subset* subsets) {
  const BitBlock* const gaining = column.masks[sign].data();
  const BitBlock* const losing = column.masks[1 - sign].data();
  return list_chosen(column, subsets, [=](size_t place, uint32_t block, Words& toggled) {
    BitBlock* const digits = all_digits + depth * block;
    const Words down = losing[place].words;
    Words carry = gaining[place].words ^ down;
    // An addition carries on past a digit that was 1, and a subtraction past one that was 0.
    const auto add_to = [&](BitBlock& digit) {
      const Words before = digit.words;
      digit.words = before ^ carry;
      carry &= before ^ down;
    };
    add_to(digits[0]);
    const Words odd = digits[0].words;
    Words several{};
#pragma GCC unroll 4
    for (size_t i = 1; i < depth; ++i) {
      add_to(digits[i]);
      several |= digits[i].words;
    }
    toggled = weak[block].none.words ^ (~several & ~odd);
    weak[block].none.words = ~several & ~odd;
    weak[block].one.words = ~several & odd;
  });
}

/// Lists the clauses whose truth `flip_column` would change.
POSSE_VECTORIZED
size_t sift_column(const Column& column, size_t sign, const Weak* weak, Subset* subsets) {
  const BitBlock* const gaining = column.masks[sign].data();
  const BitBlock* const losing = column.masks[1 - sign].data();
  return list_chosen(column, subsets, [=](size_t place, uint32_t block, Words& toggled) {
    toggled = (weak[block].none.words & gaining[place].words) |
              (weak[block].one.words & losing[place].words);
  });
}

/// The false clauses in `subsets`, less the true ones.
POSSE_VECTORIZED
int balance_of(std::span<const Subset> subsets, const Weak* weak) {
  int balance = 0;
  for (const auto [first, members] : subsets) {
    const uint64_t none = weak[first / BitBlock::kBits].none.words[first % BitBlock::kBits / 64];
    balance += std::popcount(members & none) - std::popcount(members & ~none);
  }
  return balance;
}

}  // namespace
}  // namespace packed

PackedCounts::PackedCounts(uint32_t first, Var variables) : first_(first), column_of_(variables) {}

bool PackedCounts::attach(Clause clause, const Assignment& values) {
  const uint32_t block = size_ / BitBlock::kBits;
  const uint32_t bit = size_++ % BitBlock::kBits;
  if (clause.size() >> depth_ != 0) deepen(std::bit_width(clause.size()));
  if (bit == 0) {
    digits_.resize(digits_.size() + depth_);
    // The places that are still empty have the count 0, and no flip changes it.
    weak_.emplace_back().none.words = ~BitBlock::Words{};
    subsets_.resize(subsets_.size() + BitBlock::kWords);
  }
  uint32_t true_count = 0;
  for (const Lit lit : clause) {
    if (column_of_[lit.var()] == 0) {
      column_of_[lit.var()] = static_cast<uint32_t>(columns_.size());
      columns_.emplace_back();
    }
    packed::Column& column = columns_[column_of_[lit.var()]];
    if (column.blocks.empty() || column.blocks.back() != block) {
      column.blocks.push_back(block);
      for (auto& masks : column.masks) masks.emplace_back();
      ticks_ += 60;
    }
    BitBlock& mask = column.masks[packed::sign_of(lit)].back();
    // A repeated literal has one bit, so it must count once.
    true_count += holds(values, lit) && !mask.test(bit) ? 1 : 0;
    mask.set(bit);
  }
  for (size_t i = 0; i < depth_; ++i) {
    if ((true_count >> i & 1) != 0) digits_[depth_ * block + i].set(bit);
  }
  if (true_count > 0) weak_[block].none.words[bit / 64] ^= uint64_t{1} << (bit % 64);
  if (true_count == 1) weak_[block].one.set(bit);
  listed_for_.reset();
  ticks_ += 15 * clause.size();
  return true_count > 0;
}

void PackedCounts::deepen(size_t depth) {
  std::vector<BitBlock> digits(depth * weak_.size());
  for (size_t i = 0; i < digits_.size(); ++i) digits[i / depth_ * depth + i % depth_] = digits_[i];
  digits_ = std::move(digits);
  depth_ = depth;
}

void PackedCounts::flip(Lit lit, std::vector<uint32_t>& satisfied,
                        std::vector<uint32_t>& falsified) {
  listed_for_.reset();
  if (column_of_[lit.var()] == 0) return;
  const packed::Column& column = columns_[column_of_[lit.var()]];
  const size_t listed = packed::flip_column(column, packed::sign_of(lit), depth_, digits_.data(),
                                            weak_.data(), subsets_.data());
  for (const packed::Subset& subset : std::span(subsets_).first(listed)) {
    for (uint64_t rest = subset.members; rest != 0; rest &= rest - 1) {
      const bool now_false = (false_among(subset) & rest & -rest) != 0;
      (now_false ? falsified : satisfied).push_back(least_of(subset, rest));
      ticks_ += 20;
    }
  }
  ticks_ += 30 + 4 * column.blocks.size();
}

int PackedCounts::gain(Lit lit) {
  const auto subsets = at_stake(lit);
  return subsets.empty() ? 0 : packed::balance_of(subsets, weak_.data());
}

std::span<const packed::Subset> PackedCounts::at_stake(Lit lit) {
  if (column_of_[lit.var()] == 0) return {};
  if (listed_for_ != lit) {
    const packed::Column& column = columns_[column_of_[lit.var()]];
    listed_ = packed::sift_column(column, packed::sign_of(lit), weak_.data(), subsets_.data());
    listed_for_ = lit;
    ticks_ += 20 + 3 * column.blocks.size() / 2 + 4 * listed_;
  }
  return std::span(subsets_).first(listed_);
}

}  // namespace posse
