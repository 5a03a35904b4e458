// GenSAT's `hill-climb` (Gent and Walsh). A climb grades each variable by its score alone, and
// offers the variables of the highest grade. So it needs no scan: a grade changes with its score.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace posse {

/// 0 is kept for tabu variables, which are never offered.
using Grade = uint32_t;

/// The grade for a score whose magnitude is at most `bound`. It is at most 2 * bound + 3.
using Climb = Grade (*)(int32_t score, int32_t bound);

struct NamedClimb {
  std::string_view name;
  Climb climb;
};

inline constexpr auto kClimbs = std::to_array<NamedClimb>({
    {"greedy", [](int32_t score, int32_t bound) { return static_cast<Grade>(1 + bound + score); }},
    {"cautious",
     [](int32_t score, int32_t) -> Grade { return score > 0 ? 3 : (score == 0 ? 2 : 1); }},
    {"timid",
     [](int32_t score, int32_t bound) -> Grade {
       return score > 0 ? static_cast<Grade>(3 + bound - score) : (score == 0 ? 2 : 1);
     }},
    {"indifferent", [](int32_t score, int32_t) -> Grade { return score >= 0 ? 2 : 1; }},
    {"sideways",
     [](int32_t score, int32_t) -> Grade { return score == 0 ? 3 : (score > 0 ? 2 : 1); }},
});

}  // namespace posse
