// What keeps a message small however many ranks have added to it. MPI counts a message's bytes in
// an `int`, and rank 0 has to hold what all the others send.
//
// Lists that are only for the user, or whose loss only repeats some work, are thinned as they are
// merged. What must arrive whole, a report for each engine, goes in several messages.
#pragma once

#include "exchange/messages.hpp"

namespace posse {

constexpr size_t kMostTracePoints = 2'000'000;
/// For a list of cubes, each of which costs its literals and one more.
constexpr size_t kMostCubeCost = 2'000'000;
constexpr size_t kMostWarnings = 100;
constexpr size_t kMostReportsInPart = 1000;

/// Gives the engines equal shares of the trace points, and of the cubes that they list. A trace is
/// thinned evenly, and a list of cubes keeps its start. The order of merging has no effect.
void bound_lists(std::vector<EngineReport>& engines);

/// Keeps the shortest of these refuted cubes, which cover the most.
void bound_cubes(std::vector<Cube>& cubes);

void bound_warnings(std::set<std::string>& warnings);

/// One or more final reports that merge into `whole`, each with a bounded number of reports and
/// hosts.
std::vector<FinalReport> in_parts(FinalReport whole);

}  // namespace posse
