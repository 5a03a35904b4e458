#include "searches/local/survey_messages.hpp"

#include <algorithm>
#include <cassert>

namespace posse {
namespace {

/// Each update rounds a product, so after this many sweeps they are all computed afresh.
constexpr uint64_t kSweepsBetweenProducts = 256;

constexpr Ticks kSeedingTicksPerEdge = 3;
constexpr Ticks kComplexityTicksPerEdge = 8;

/// Fitted to times from 10,000 to a million variables.
double sweep_ticks_per_edge(Var variables) {
  constexpr double kInCache = 2;
  constexpr double kMoreAtAMillion = 1.8;
  constexpr double kInMemory = 6;
  return std::min(kInCache + kMoreAtAMillion * std::sqrt(variables / 1e6), kInMemory);
}

/// A product of very many probabilities, with its exponent kept apart.
class LongProduct {
 public:
  void multiply(double factor) {
    constexpr double kLeastFactor = 0x1p-100;
    constexpr int kShift = 512;
    constexpr double kShifted = 0x1p-512;
    value_ *= std::max(factor, kLeastFactor);
    if (value_ >= kShifted) return;
    value_ /= kShifted;
    exponent_ -= kShift;
  }
  double logarithm() const { return std::log(value_) + exponent_ * std::log(2.0); }

 private:
  double value_ = 1;
  double exponent_ = 0;
};

}  // namespace

Surveys::Surveys(const SurveyGraph& graph, Random& random, Meter& meter, SurveyKernel kernel)
    : graph_(graph),
      meter_(meter),
      kernel_(kernel),
      ticks_per_edge_(sweep_ticks_per_edge(graph.variables())),
      silences_(graph.edges()),
      products_(graph.variables() + SurveyGraph::kLanes, 1) {
  for (const SurveyGraph::Run& run : graph.runs()) {
    // On average a survey is as if each other literal were false in half of the clusters.
    const double most = std::min(std::ldexp(4.0, -static_cast<int>(run.width)), 0.5);
    for (float& silence : std::span(silences_).subspan(run.first_edge, run.edges()))
      silence = static_cast<float>(1 - most * random.real());
    meter.spend(kSeedingTicksPerEdge * run.edges());
  }
  for (uint32_t lane = 0; lane < SurveyGraph::kLanes; ++lane) fix(graph.padding(lane));
  multiply_afresh();
}

double Surveys::sweep() {
  if (++sweeps_ % kSweepsBetweenProducts == 0) multiply_afresh();
  double change = 0;
  for (const SurveyGraph::Run& run : graph_.runs()) {
    change += kernel_(run, graph_.literals(), silences_.data(), products_.data());
    meter_.spend(static_cast<Ticks>(ticks_per_edge_ * static_cast<double>(run.edges())));
  }
  return change / std::max<Var>(variables(), 1);
}

void Surveys::fix(Lit lit) {
  assert(!is_fixed(lit.var()));
  products_[lit] = -products_[lit];
}

void Surveys::release(Var var) {
  assert(var < variables() && is_fixed(var));
  for (const bool value : {false, true})
    products_[Lit(var, value)] = std::abs(products_[Lit(var, value)]);
}

void Surveys::multiply_afresh() {
  for (float& product : std::span(products_.data(), 2 * size_t{variables()}))
    product = std::copysign(1.0F, product);
  for (uint32_t lane = 0; lane < SurveyGraph::kLanes; ++lane) products_[graph_.padding(lane)] = -1;
  for (const SurveyGraph::Run& run : graph_.runs()) {
    for (size_t edge = run.first_edge; edge < run.first_edge + run.edges(); ++edge)
      products_[graph_.literals()[edge]] *= silences_[edge];
    meter_.spend(static_cast<Ticks>(ticks_per_edge_ * static_cast<double>(run.edges())));
  }
}

double Surveys::forced_false(size_t edge) const {
  const Lit lit = graph_.literals()[edge];
  if (is_fixed(lit.var())) return is_true(lit) ? 0 : 1;
  const double opposite = std::clamp(products_[~lit], kLeastSilenceProduct, 1.0F);
  const double against = std::min(products_[lit], 1.0F) * (1 - opposite);
  return against / (against + opposite * silences_[edge]);
}

double Surveys::complexity() const {
  // Each variable and each clause contributes the probability that it meets no contradiction. That
  // counts each edge twice, so the edges' own probabilities are taken out.
  LongProduct nodes;
  LongProduct edges;
  for (Var var = 0; var < variables(); ++var) {
    const double no = std::min(products_[Lit(var, false)], 1.0F);
    const double yes = std::min(products_[Lit(var, true)], 1.0F);
    if (!is_fixed(var)) nodes.multiply(no + yes - no * yes);
  }
  for (const SurveyGraph::Run& run : graph_.runs()) {
    for (size_t clause = 0; clause < size_t{run.batches} * SurveyGraph::kLanes; ++clause) {
      const size_t lane = clause % SurveyGraph::kLanes;
      size_t edge = run.first_edge + (clause - lane) * run.width + lane;
      double all_false = 1;
      for (uint32_t at = 0; at < run.width; ++at, edge += SurveyGraph::kLanes) {
        const double forced = forced_false(edge);
        all_false *= forced;
        if (!is_fixed(graph_.literals()[edge].var()))
          edges.multiply(1 - forced * (1 - silences_[edge]));
      }
      nodes.multiply(std::max<double>(1 - all_false, kLeastSilence));
    }
    meter_.spend(kComplexityTicksPerEdge * run.edges());
  }
  return nodes.logarithm() - edges.logarithm();
}

}  // namespace posse
