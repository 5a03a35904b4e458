#include "cnf/packed_models.hpp"

#include <array>
#include <cassert>

namespace posse {
namespace {

/// Bit j of word i changes places with bit i of word j, by swapping ever smaller blocks.
void transpose(std::array<uint64_t, 64>& square) {
  uint64_t low = 0xffff'ffff;
  for (size_t step = 32; step > 0; step /= 2, low ^= low << step) {
    for (size_t first = 0; first < 64; first += 2 * step) {
      for (size_t i = first; i < first + step; ++i) {
        const uint64_t differing = ((square[i] >> step) ^ square[i + step]) & low;
        square[i] ^= differing << step;
        square[i + step] ^= differing;
      }
    }
  }
}

/// For each literal, the models from `first` on in which it is true. The last fills any gap.
void load_lanes(const PackedModels& models, size_t first, LitMap<uint64_t>& lanes) {
  std::array<uint64_t, 64> square{};
  const size_t last = models.size() - 1;
  for (Var word = 0; word < models.width(); ++word) {
    for (size_t i = 0; i < 64; ++i) square[i] = models[std::min(first + i, last)][word];
    transpose(square);
    for (Var bit = 0; bit < 64; ++bit) {
      lanes[Lit(64 * word + bit, true)] = square[bit];
      lanes[Lit(64 * word + bit, false)] = ~square[bit];
    }
  }
}

bool hold_in_all_lanes(const Constraints& constraints, const LitMap<uint64_t>& lanes) {
  for (const Clause literals : constraints.parities) {
    uint64_t odd = 0;
    for (const Lit lit : literals) odd ^= lanes[lit];
    if (odd != UINT64_MAX) return false;
  }
  const auto& [literals, least] = constraints.cardinalities;
  for (uint32_t i = 0; i < least.size(); ++i) {
    for (size_t lane = 0; lane < 64; ++lane) {
      uint64_t count = 0;
      for (const Lit lit : literals[i]) count += lanes[lit] >> lane & 1;
      if (count < least[i]) return false;
    }
  }
  return true;
}

}  // namespace

void PackedModels::add(const Assignment& values) {
  assert(empty() || variables == values.size());
  variables = static_cast<Var>(values.size());
  for (size_t first = 0; first <= values.size(); first += 64) {
    uint64_t word = 0;
    for (size_t i = std::min(first + 64, values.size()); i-- > first;) word = 2 * word + values[i];
    words.push_back(word);
  }
}

void PackedModels::append(PackedModels more) {
  assert(empty() || more.empty() || variables == more.variables);
  if (empty()) {
    *this = std::move(more);
    return;
  }
  words.resize(words.size() + more.words.size());
  std::ranges::copy_backward(more.words, words.end());
}

void PackedModels::drop_like(const Assignment& values, std::span<const Var> shown) {
  if (empty()) return;
  Assignment is_shown(variables);
  for (const Var var : shown) is_shown[var] = 1;
  PackedModels pattern;
  pattern.add(values);
  pattern.add(is_shown);
  const size_t length = width();
  size_t kept = 0;
  for (size_t first = 0; first < words.size(); first += length) {
    uint64_t differing = 0;
    for (size_t i = 0; i < length; ++i) {
      differing |= (words[first + i] ^ pattern.words[i]) & pattern.words[length + i];
      words[kept + i] = words[first + i];
    }
    kept += differing != 0 ? length : 0;
  }
  words.resize(kept);
}

bool all_satisfy(const PackedModels& models, const Formula& formula,
                 const Constraints& constraints) {
  if (!models.empty() && models.variables < formula.variables()) return false;
  LitMap<uint64_t> lanes(static_cast<Var>(64 * models.width()));
  for (size_t first = 0; first < models.size(); first += 64) {
    load_lanes(models, first, lanes);
    uint64_t all = UINT64_MAX;
    for (const Clause clause : formula) {
      uint64_t satisfied = 0;
      for (const Lit lit : clause) satisfied |= lanes[lit];
      all &= satisfied;
    }
    if (all != UINT64_MAX || !hold_in_all_lanes(constraints, lanes)) return false;
  }
  return true;
}

}  // namespace posse
