#include "dpll/lanes.hpp"

#include <bit>
#include <cassert>

namespace posse {
namespace {

using Words = BitBlock::Words;
using Ints = int32_t __attribute__((vector_size(32)));
using Floats = float __attribute__((vector_size(32)));

// A block is eight 32-bit groups. Variables are dealt to the groups in turn and fill each from
// the top, so that the first lanes are the sign bits after a few shifts.
constexpr unsigned kGroups = 8;
constexpr uint64_t kPositiveLanes = 0xaaaaaaaaaaaaaaaa;

unsigned bit_of(size_t lane) {
  const size_t variable = lane / 2;
  return static_cast<unsigned>(32 * (variable % kGroups) + 31 - 2 * (variable / kGroups) -
                               lane % 2);
}

size_t lane_of(unsigned bit) {
  const unsigned from_top = 31 - bit % 32;
  return 2 * (from_top / 2 * kGroups + bit / 32) + from_top % 2;
}

bool any(const Words& words) { return (words[0] | words[1] | words[2] | words[3]) != 0; }

[[gnu::always_inline]] inline void propagate_binary(const Lit* clause, BitBlock* truth) {
  const uint32_t a = clause[0].index();
  const uint32_t b = clause[1].index();
  truth[a].words |= truth[b ^ 1].words;
  truth[b].words |= truth[a ^ 1].words;
}

POSSE_VECTORIZED
void sweep_clauses(std::span<const Lit> binaries, std::span<const Lit> ternaries, BitBlock* truth) {
  // Binary clauses carry most chains and cost least, so they get a pass in each direction.
  for (size_t i = binaries.size(); i > 0; i -= 2) propagate_binary(&binaries[i - 2], truth);
  for (size_t i = 0; i < binaries.size(); i += 2) propagate_binary(&binaries[i], truth);
  for (size_t i = 0; i < ternaries.size(); i += 3) {
    const uint32_t a = ternaries[i].index();
    const uint32_t b = ternaries[i + 1].index();
    const uint32_t c = ternaries[i + 2].index();
    const Words not_a = truth[a ^ 1].words;
    const Words not_b = truth[b ^ 1].words;
    const Words not_c = truth[c ^ 1].words;
    truth[a].words |= not_b & not_c;
    truth[b].words |= not_a & not_c;
    truth[c].words |= not_a & not_b;
  }
}

/// `conflicts` gets the lanes with both literals of a variable. `checksum` changes with the others.
POSSE_VECTORIZED
void find_conflicts(std::span<const Var> vars, const BitBlock* truth, const BitBlock& alive,
                    BitBlock& conflicts, BitBlock& checksum) {
  Words both{};
  Words sum{};
  for (const Var var : vars) {
    const BitBlock* const pair = &truth[2 * size_t{var}];
    both |= pair[0].words & pair[1].words;
    sum += (pair[0].words | pair[1].words) & alive.words;
  }
  conflicts.words = both & alive.words;
  checksum.words = sum;
}

POSSE_VECTORIZED
void clear(std::span<const Var> vars, BitBlock* truth) {
  for (const Var var : vars)
    truth[2 * size_t{var}].words = truth[2 * size_t{var} + 1].words = Words{};
}

POSSE_VECTORIZED
void copy(std::span<const Var> vars, const BitBlock* from, BitBlock* to) {
  for (const Var var : vars) {
    to[2 * size_t{var}].words = from[2 * size_t{var}].words;
    to[2 * size_t{var} + 1].words = from[2 * size_t{var} + 1].words;
  }
}

POSSE_VECTORIZED
void list_necessary(std::span<const Var> vars, const BitBlock* truth, const BitBlock& alive,
                    std::vector<Lit>& implied) {
  const Words pairs = alive.words & (alive.words << 1) & kPositiveLanes;
  for (const Var var : vars) {
    const Words when_false = truth[2 * size_t{var}].words;
    const Words when_true = truth[2 * size_t{var} + 1].words;
    const Words necessarily_true = when_true & (when_true << 1) & pairs;
    const Words either = necessarily_true | (when_false & (when_false << 1) & pairs);
    if (any(either)) implied.emplace_back(var, any(necessarily_true));
  }
}

POSSE_VECTORIZED
void add_gains(std::span<const Var> vars, const BitBlock* truth, const float* gains,
               Lanes::Scores& scores) {
  constexpr size_t kRows = 2 * Lanes::kScoredVariables / kGroups;
  Floats sums[kRows] = {};
  for (const Var var : vars) {
    for (const size_t index : {2 * size_t{var}, 2 * size_t{var} + 1}) {
      Words bits = truth[index].words;
      const int32_t gain = std::bit_cast<int32_t>(gains[index]);
#pragma GCC unroll 16
      for (Floats& sum : sums) {
        sum += reinterpret_cast<Floats>((reinterpret_cast<Ints>(bits) >> 31) & gain);
        bits += bits;
      }
    }
  }
  for (unsigned row = 0; row < kRows; ++row) {
    for (unsigned group = 0; group < kGroups; ++group)
      scores[lane_of(32 * group + 31 - row)] = sums[row][group];
  }
}

}  // namespace

void Lanes::reset(std::span<const Var> probed, std::span<const Var> vars) {
  assert(probed.size() <= kVariables);
  clear(vars, truth_.data());
  probed_ = probed;
  alive_ = checksum_ = {};
  for (size_t lane = 0; lane < 2 * probed.size(); ++lane) {
    assert(lane_of(bit_of(lane)) == lane);
    truth_[literal(lane)].set(bit_of(lane));
    alive_.set(bit_of(lane));
  }
}

void Lanes::copy_from(const Lanes& other, std::span<const Var> vars) {
  copy(vars, other.truth_.data(), truth_.data());
  probed_ = other.probed_;
  alive_ = other.alive_;
  checksum_ = {};
}

void Lanes::sweep(const Residual& residual) {
  sweep_clauses(residual.of_width(2), residual.of_width(3), truth_.data());
}

bool Lanes::collect_failed(std::span<const Var> vars, std::vector<Lit>& implied) {
  BitBlock conflicts;
  const BitBlock before = checksum_;
  find_conflicts(vars, truth_.data(), alive_, conflicts, checksum_);
  for (unsigned w = 0; w < BitBlock::kWords; ++w) {
    alive_.words[w] &= ~conflicts.words[w];
    for (uint64_t bits = conflicts.words[w]; bits != 0; bits &= bits - 1) {
      implied.push_back(~literal(lane_of(64 * w + static_cast<unsigned>(std::countr_zero(bits)))));
    }
  }
  return any(before.words ^ checksum_.words);
}

void Lanes::find_necessary(std::span<const Var> vars, std::vector<Lit>& implied) const {
  list_necessary(vars, truth_.data(), alive_, implied);
}

Lit Lanes::cause_of(Lit necessary) const {
  const Words lanes = truth_[necessary].words & alive_.words;
  const Words both = lanes & (lanes << 1) & kPositiveLanes;
  unsigned w = 0;
  while (w + 1 < BitBlock::kWords && both[w] == 0) ++w;
  assert(both[w] != 0);
  return literal(lane_of(64 * w + static_cast<unsigned>(std::countr_zero(both[w]))));
}

Lanes::Scores Lanes::score(std::span<const Var> vars, const LitMap<float>& gains) const {
  Scores scores{};
  add_gains(vars, truth_.data(), gains.data(), scores);
  return scores;
}

}  // namespace posse
