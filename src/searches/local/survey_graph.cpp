#include "searches/local/survey_graph.hpp"

#include <algorithm>
#include <array>
#include <cassert>

namespace posse {
namespace {

/// Edges in a run, which takes some tens of microseconds.
constexpr uint32_t kRunEdges = 16'384;

/// Clauses are ordered by the region of their lowest variable, so that one literal of each finds
/// its variable in the first-level cache. A region has so many variables, of 8 bytes each.
constexpr Var kRegionVariables = 2048;

constexpr Ticks kLayoutTicksPerLiteral = 3;

bool is_surveyed(Clause clause) { return !clause.empty() && clause.size() <= SurveyGraph::kWidest; }

}  // namespace

SurveyGraph::SurveyGraph(const Formula& formula, Meter& meter) : variables_(formula.variables()) {
  const uint32_t widest = std::min(formula.longest(), kWidest);
  const size_t regions = variables_ / kRegionVariables + 1;
  // For each width and region: first its number of clauses, and then the place of its next clause
  // among those of that width.
  std::vector<uint32_t> places((widest + 1) * regions);
  const auto place_of = [&](Clause clause) -> uint32_t& {
    return places[clause.size() * regions + std::ranges::min(clause).var() / kRegionVariables];
  };
  for (const Clause clause : formula) {
    if (is_surveyed(clause)) ++place_of(clause);
    meter.spend(kLayoutTicksPerLiteral * clause.size());
  }

  std::array<size_t, kWidest + 1> first_edges{};
  for (uint32_t width = 1; width <= widest; ++width) {
    uint32_t clauses = 0;
    for (uint32_t& place : std::span(places).subspan(width * regions, regions))
      clauses += std::exchange(place, clauses);
    first_edges[width] = add_runs(width, clauses);
  }

  literals_.resize(edges_ + size_t{widest} * kLanes);
  for (size_t edge = 0; edge < literals_.size(); ++edge) literals_[edge] = padding(edge % kLanes);
  for (const Clause clause : formula) {
    if (!is_surveyed(clause)) continue;
    const size_t place = place_of(clause)++;
    const size_t lane = place % kLanes;
    const size_t edge = first_edges[clause.size()] + (place - lane) * clause.size() + lane;
    assert(edge + (clause.size() - 1) * kLanes < edges_ && literals_[edge] == padding(lane));
    for (size_t i = 0; i < clause.size(); ++i) literals_[edge + i * kLanes] = clause[i];
    meter.spend(kLayoutTicksPerLiteral * clause.size());
  }
}

size_t SurveyGraph::add_runs(uint32_t width, size_t clauses) {
  const size_t first_edge = edges_;
  for (size_t left = (clauses + kLanes - 1) / kLanes; left > 0;) {
    const auto batches = static_cast<uint32_t>(std::min<size_t>(left, kRunEdges / kLanes / width));
    assert(batches > 0);
    runs_.push_back({width, batches, edges_});
    edges_ += runs_.back().edges();
    left -= batches;
  }
  return first_edge;
}

}  // namespace posse
