#include "searches/local/dense_flip_state.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace posse {
namespace {

constexpr size_t kPlanes = 3;

size_t blocks_for(const Formula& formula) {
  return (formula.size() + BitBlock::kBits - 1) / BitBlock::kBits;
}

Ticks dense_ticks(const Formula& formula) {
  return 150 + blocks_for(formula) * (8 + 3 * formula.longest() / 2);
}

/// Adds `gaining` to the counts and subtracts `losing`. `toggled` gets the clauses whose count
/// came to or left 0, and `touched` the blocks of it that are not 0, whose number is returned.
POSSE_VECTORIZED
size_t ripple(const BitBlock* gaining, const BitBlock* losing, size_t blocks, BitBlock* counts,
              BitBlock* critical, BitBlock* toggled, uint32_t* touched) {
  size_t listed = 0;
  for (size_t i = 0; i < blocks; ++i, counts += kPlanes) {
    const auto down = losing[i].words;
    const auto changed = gaining[i].words | down;
    const auto low = counts[0].words;
    const auto middle = counts[1].words;
    const auto high = counts[2].words;
    const auto carry = changed & (low ^ down);
    const auto new_low = low ^ changed;
    const auto new_middle = middle ^ carry;
    const auto new_high = high ^ (carry & (middle ^ down));
    counts[0].words = new_low;
    counts[1].words = new_middle;
    counts[2].words = new_high;
    critical[i].words = new_low & ~(new_middle | new_high);
    toggled[i].words = (low | middle | high) ^ (new_low | new_middle | new_high);
  }
  for (uint32_t i = 0; i < blocks; ++i) {
    const auto& block = toggled[i].words;
    touched[listed] = i;
    listed += (block[0] | block[1] | block[2] | block[3]) != 0;
  }
  return listed;
}

uint32_t count_common_portably(const BitBlock* first, const BitBlock* second, size_t blocks) {
  int count = 0;
  for (size_t i = 0; i < blocks; ++i) {
    for (unsigned w = 0; w < BitBlock::kWords; ++w)
      count += std::popcount(first[i].words[w] & second[i].words[w]);
  }
  return static_cast<uint32_t>(count);
}

#ifdef __x86_64__
/// Looks the bits of each half byte up in a register.
__attribute__((target("avx2"))) uint32_t count_common_avx2(const BitBlock* first,
                                                           const BitBlock* second, size_t blocks) {
  constexpr size_t kBeforeOverflow = 31;
  const __m256i table =
      _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
  const __m256i nibble = _mm256_set1_epi8(15);
  __m256i total = _mm256_setzero_si256();
  for (size_t i = 0; i < blocks;) {
    __m256i bytes = _mm256_setzero_si256();
    for (const size_t end = std::min(blocks, i + kBeforeOverflow); i < end; ++i) {
      const auto common = reinterpret_cast<__m256i>(first[i].words & second[i].words);
      bytes += _mm256_shuffle_epi8(table, common & nibble) +
               _mm256_shuffle_epi8(table, _mm256_srli_epi16(common, 4) & nibble);
    }
    total += _mm256_sad_epu8(bytes, _mm256_setzero_si256());
  }
  return static_cast<uint32_t>(total[0] + total[1] + total[2] + total[3]);
}
#endif

}  // namespace

bool DenseFlipState::pays(const Formula& formula) {
  if (formula.longest() >= 1 << kPlanes || formula.variables() == 0) return false;
  return dense_ticks(formula) < 4 * formula.literals().size() / formula.variables();
}

DenseFlipState::DenseFlipState(const Formula& formula)
    : formula_(formula),
      blocks_(blocks_for(formula)),
      occurrences_(2 * blocks_ * formula.variables()),
      counts_(kPlanes * blocks_),
      critical_(blocks_),
      toggled_(blocks_),
      toggled_blocks_(blocks_ + 1),
      falsified_(formula.size()) {
  for (uint32_t i = 0; i < formula.size(); ++i) {
    for (const Lit lit : formula[i])
      occurrences_[lit.index() * blocks_ + i / BitBlock::kBits].set(i % BitBlock::kBits);
  }
}

void DenseFlipState::start(const Assignment& values) {
  assert(values.size() == formula_.variables() && formula_.longest() < 1 << kPlanes);
  values_ = values;
  std::ranges::fill(counts_, BitBlock());
  std::ranges::fill(critical_, BitBlock());
  falsified_.clear();
  for (uint32_t i = 0; i < formula_.size(); ++i) {
    const auto count =
        std::ranges::count_if(formula_[i], [&](Lit lit) { return holds(values_, lit); });
    for (size_t plane = 0; plane < kPlanes; ++plane) {
      if (count >> plane & 1)
        counts_[kPlanes * (i / BitBlock::kBits) + plane].set(i % BitBlock::kBits);
    }
    if (count == 1) critical_[i / BitBlock::kBits].set(i % BitBlock::kBits);
    if (count == 0) falsified_.insert(i);
  }
}

Ticks DenseFlipState::flip(Lit lit) {
  assert(!holds(values_, lit));
  const BitBlock* const gaining = occurrences(lit);
  const size_t listed = ripple(gaining, occurrences(~lit), blocks_, counts_.data(),
                               critical_.data(), toggled_.data(), toggled_blocks_.data());
  for (const uint32_t block : std::span(toggled_blocks_.data(), listed)) {
    for (unsigned w = 0; w < BitBlock::kWords; ++w) {
      for (uint64_t bits = toggled_[block].words[w]; bits != 0; bits &= bits - 1) {
        const unsigned bit = 64 * w + static_cast<unsigned>(std::countr_zero(bits));
        if (gaining[block].test(bit))
          falsified_.erase(block * BitBlock::kBits + bit);
        else
          falsified_.insert(block * BitBlock::kBits + bit);
      }
    }
  }
  make_true(values_, lit);
  return dense_ticks(formula_);
}

uint32_t DenseFlipState::breaks(Var var) const {
  const BitBlock* const supported = occurrences(Lit(var, values_[var] != 0));
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2"))
    return count_common_avx2(supported, critical_.data(), blocks_);
#endif
  return count_common_portably(supported, critical_.data(), blocks_);
}

}  // namespace posse
