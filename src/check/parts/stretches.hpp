// Which rank checks which bytes of the parts, when these are laid end to end.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

namespace posse {

/// The end of each rank's stretch, if none is to work for more than `most` bytes. A stretch that
/// begins within a part costs a replay of that part's earlier bytes too.
inline std::vector<uint64_t> stretch_ends(std::span<const uint64_t> part_bytes, uint32_t ranks,
                                          uint64_t most) {
  constexpr uint64_t kReplayedPerChecked = 4;
  std::vector<uint64_t> ends;
  uint64_t place = 0;
  uint64_t part_begin = 0;
  for (size_t part = 0; ends.size() < ranks; ends.push_back(place)) {
    place += most - std::min(most, (place - part_begin) / kReplayedPerChecked);
    for (; part < part_bytes.size() && place >= part_begin + part_bytes[part]; ++part)
      part_begin += part_bytes[part];
    if (part == part_bytes.size()) place = part_begin;
  }
  return ends;
}

/// Those that cover all bytes, with the least work for the busiest rank.
inline std::vector<uint64_t> stretch_ends(std::span<const uint64_t> part_bytes, uint32_t ranks) {
  uint64_t total = 0;
  for (const uint64_t bytes : part_bytes) total += bytes;
  uint64_t enough = total;
  for (uint64_t low = 0; low < enough;) {
    const uint64_t middle = low + (enough - low) / 2;
    if (stretch_ends(part_bytes, ranks, middle).back() == total)
      enough = middle;
    else
      low = middle + 1;
  }
  std::vector<uint64_t> ends = stretch_ends(part_bytes, ranks, enough);
  assert(ends.back() == total);
  return ends;
}

}  // namespace posse
