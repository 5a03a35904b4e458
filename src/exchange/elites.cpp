#include "exchange/elites.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

namespace posse {

Elite Elite::pack(EngineId origin, uint32_t falsified, const Assignment& values) {
  Elite elite{origin, falsified, static_cast<Var>(values.size()),
              std::vector<uint64_t>((values.size() + 63) / 64)};
  for (size_t i = 0; i < values.size(); ++i) elite.bits[i / 64] |= uint64_t{values[i]} << (i % 64);
  return elite;
}

Assignment Elite::unpack() const {
  Assignment values(variables);
  for (size_t i = 0; i < values.size(); ++i) values[i] = (bits[i / 64] >> (i % 64)) & 1;
  return values;
}

uint64_t hamming_distance(const Elite& first, const Elite& second) {
  assert(first.variables == second.variables);
  uint64_t distance = 0;
  for (size_t i = 0; i < first.bits.size(); ++i) {
    distance += static_cast<uint64_t>(std::popcount(first.bits[i] ^ second.bits[i]));
  }
  return distance;
}

std::vector<Elite> merge(std::vector<Elite> older, std::vector<Elite> newer) {
  std::ranges::move(older, std::back_inserter(newer));
  std::ranges::stable_sort(newer, {}, &Elite::falsified);
  std::vector<Elite> kept;
  for (Elite& candidate : newer) {
    const auto too_like = [&](const Elite& better) {
      return better.origin == candidate.origin ||
             hamming_distance(better, candidate) <= candidate.variables / 50;
    };
    if (kept.size() < kMostElites && std::ranges::none_of(kept, too_like))
      kept.push_back(std::move(candidate));
  }
  return kept;
}

}  // namespace posse
