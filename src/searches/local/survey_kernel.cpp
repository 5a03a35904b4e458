#include "searches/local/survey_kernel.hpp"

#include <array>
#include <cmath>
#include <numeric>

#include "base/prefetch.hpp"
#include "searches/local/survey_floats.hpp"

namespace posse {
namespace {

// The loops below have no branch and a fixed number of lanes, so the compiler makes vector code of
// them for whichever instruction set they are inlined into. No sum runs across lanes.

constexpr size_t kBatchLanes = SurveyGraph::kLanes;
using Lanes = std::array<float, kBatchLanes>;
using LanesByPosition = std::array<Lanes, SurveyGraph::kWidest>;

/// A probability is never below this, since arithmetic on denormal numbers is slow.
constexpr float kNegligible = 0x1p-40F;

/// The probability that a literal is forced to be false, were it not in this clause.
[[gnu::always_inline]] inline float forced_false(float own, float opposite, float silence) {
  const float unopposed = at_least(opposite, kLeastSilenceProduct);
  const float against = at_most(std::abs(own), 1) * at_least(1 - unopposed, 0);
  const float if_free = against / (against + unopposed * silence);
  const int32_t is_true = sign_mask(own);
  const int32_t is_false = sign_mask(opposite);
  const int32_t chosen = (float_bits(if_free) & ~(is_true | is_false)) | (float_bits(1) & is_false);
  return at_least(bits_float(chosen), kNegligible);
}

/// `kWidth` is the run's width, which unrolls the loops, or 0 for any.
template <uint32_t kWidth>
[[gnu::always_inline]] inline float update_batches(const SurveyGraph::Run& run,
                                                   const Lit* __restrict literals,
                                                   float* __restrict silences,
                                                   float* __restrict products) {
  const size_t width = kWidth > 0 ? kWidth : run.width;
  const size_t edges = width * kBatchLanes;
  alignas(32) LanesByPosition own;
  alignas(32) LanesByPosition forced;
  alignas(32) LanesByPosition earlier;  // the product of `forced` over the earlier positions
  alignas(32) LanesByPosition ratio;
  alignas(32) Lanes changes{};
  for (uint32_t batch = 0; batch < run.batches; ++batch, literals += edges, silences += edges) {
    for (size_t at = 0; at < width; ++at) {
      for (size_t lane = 0; lane < kBatchLanes; ++lane) {
        const size_t edge = at * kBatchLanes + lane;
        const uint32_t index = literals[edge].index();
        own[at][lane] = products[index];
        forced[at][lane] = forced_false(own[at][lane], products[index ^ 1], silences[edge]);
      }
    }
    earlier[0].fill(1);
    for (size_t at = 1; at < width; ++at) {
      for (size_t lane = 0; lane < kBatchLanes; ++lane)
        earlier[at][lane] = at_least(earlier[at - 1][lane] * forced[at - 1][lane], kNegligible);
    }
    alignas(32) Lanes later;
    later.fill(1);
    for (size_t at = width; at-- > 0;) {
      for (size_t lane = 0; lane < kBatchLanes; ++lane) {
        const float before = silences[at * kBatchLanes + lane];
        // The silence that would take the literal's product down to its least.
        const float room =
            before * kLeastSilenceProduct / at_least(std::abs(own[at][lane]), kLeastSilenceProduct);
        const float after =
            at_least(at_least(1 - earlier[at][lane] * later[lane], kLeastSilence), room);
        silences[at * kBatchLanes + lane] = after;
        ratio[at][lane] = after / before;
        changes[lane] += std::abs(after - before);
        later[lane] = at_least(later[lane] * forced[at][lane], kNegligible);
      }
    }
    // One by one, since a literal may be in several clauses of the batch. The next batch's
    // products are fetched meanwhile.
    for (size_t at = 0; at < width; ++at) {
#pragma GCC unroll 8
      for (size_t lane = 0; lane < kBatchLanes; ++lane) {
        const size_t edge = at * kBatchLanes + lane;
        products[literals[edge].index()] *= ratio[at][lane];
        prefetch(&products[literals[edge + edges].index()]);
      }
    }
  }
  return std::accumulate(changes.begin(), changes.end(), 0.0F);
}

[[gnu::always_inline]] inline float update_run(const SurveyGraph::Run& run, const Lit* literals,
                                               float* silences, float* products) {
  literals += run.first_edge;
  silences += run.first_edge;
  return run.width == 3 ? update_batches<3>(run, literals, silences, products)
                        : update_batches<0>(run, literals, silences, products);
}

float update_run_portably(const SurveyGraph::Run& run, const Lit* literals, float* silences,
                          float* products) {
  return update_run(run, literals, silences, products);
}

#ifdef __x86_64__
__attribute__((target("avx2"))) float update_run_avx2(const SurveyGraph::Run& run,
                                                      const Lit* literals, float* silences,
                                                      float* products) {
  return update_run(run, literals, silences, products);
}
#endif

}  // namespace

SurveyKernel portable_survey_kernel() { return update_run_portably; }

SurveyKernel fastest_survey_kernel() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return update_run_avx2;
#endif
  return update_run_portably;
}

}  // namespace posse
