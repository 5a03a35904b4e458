// The approaches among which `auto` divides its time. A row holds all that is particular to one:
// the mix, the messages and the report know it only by its number and its kind.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "base/sizes.hpp"
#include "engine/ports/rating.hpp"
#include "exchange/evidence.hpp"
#include "planning/ramps.hpp"

namespace posse {

/// How the mix judges an approach, and what its weight means.
enum class ApproachKind {
  Cdcl,       ///< by its glue; the weight is relative to the walkers'
  Walker,     ///< by the clauses that it leaves false; the weight is relative to CDCL's
  SelfRated,  ///< by its own rating; the weight is its odds against all rows before it
  Cubes,      ///< by the tree's recent rate, in whole ranks; the weight is 1 or 0
  Lookahead,  ///< by the refuted share of the tree; the weight is its odds against all others
  Analysis,   ///< by its own rating, on its home rank; the weight is its first odds against all
              ///< others
};

/// What a first weight may depend on.
struct Looks {
  /// From 0 to 1: see Features. `structured` is the rest of `random`.
  double random;
  double structured;
  double conflict_density;
  /// From 0 to 1: how likely it is to be decided by XOR reasoning, or by counting.
  double parity;
  double counting;
  double variables;
  double literals;
  /// Whether the pool of subtrees goes to cube and conquer. There is one pool, and a slow search in
  /// it would hold up the faster one.
  bool cubing;
};

/// What an engine's further options may depend on.
struct Placement {
  uint32_t rank;
  uint32_t ranks;
  uint64_t literals;
  /// See `has_simplifier`, and whether the rule `variety` holds.
  bool has_simplifier = false;
  bool varies = true;
};

std::string cdcl_variant(const Placement& place);
std::string symmetry_variant(const Placement& place);

struct ApproachRow {
  /// As the plan and the report have it.
  std::string_view name;
  ApproachKind kind;
  const char* spec;
  const char* reason;
  /// Before any evidence and any hint. At 0 the approach is an outsider, which has only the floor.
  double (*weight)(const Looks&);
  /// Options that follow `spec` on one rank.
  std::string (*variant)(const Placement&) = [](const Placement&) { return std::string(); };
  /// For a walker that gives up on most formulas: the factor on its weight once it has not.
  double fit = 1;
  /// What its start takes, as a multiple of `setup_seconds`.
  double setups = 1;
  /// For an analysis: its rank, modulo their number, and the set-ups for which its weight lasts.
  uint32_t home = 0;
  double patience = 0;
  /// Whether an analysis goes first for some milliseconds, and the highest rating that counts.
  bool has_trial = true;
  double top_rating = kTopRating;
  /// Whether its engines divide the work, so that a good rating may earn it more than one rank.
  bool divides = false;
};

/// The weight of an approach that the looks do not speak for, beside 1 for one that they do.
constexpr double kOutsider = 0.03;

/// The odds of an analysis with an ordinary rating.
constexpr double kAnalysisOdds = 0.02;

constexpr double analysis_weight(double look) {
  return kAnalysisOdds * std::max(1.0, kTopRating * look);
}

/// With smaller odds than these, an approach is an outsider.
constexpr double unless_slight(double odds) { return odds >= 0.01 ? odds : 0; }

constexpr double conflict_graph_weight(const Looks& looks) {
  return kOutsider * (0.1 + looks.structured) + 2 * looks.conflict_density;
}

/// In the order in which they lie along the ranks.
inline constexpr auto kApproachRows = std::to_array<ApproachRow>({
    {.name = "cdcl",
     .kind = ApproachKind::Cdcl,
     .spec = "cdcl",
     .reason = "the best search on structured formulas",
     .weight = [](const Looks& looks) { return kOutsider + looks.structured; },
     .variant = cdcl_variant},
    {.name = "novelty",
     .kind = ApproachKind::Walker,
     .spec = "novelty:adaptive=true:original=true",
     .reason = "suits dense conflict graphs",
     .weight = conflict_graph_weight},
    {.name = "paws",
     .kind = ApproachKind::Walker,
     .spec = "paws:max-increases=4:original=true",
     .reason = "suits dense conflict graphs",
     .weight = conflict_graph_weight},
    {.name = "fold",
     .kind = ApproachKind::Walker,
     .spec = "fold:fallback=false",
     .reason = "looks for a symmetric model, or soon gives up",
     .weight =
         [](const Looks& looks) {
           return kOutsider * std::max(0.0, looks.structured - looks.random);
         },
     // Where a formula folds, this walk has by far the smallest space to search.
     .fit = 8},
    {.name = "ddfw",
     .kind = ApproachKind::Walker,
     .spec = "ddfw:original=true",
     .reason = "finds planted and combinatorial models",
     .weight = [](const Looks&) { return kOutsider; }},
    {.name = "probsat",
     .kind = ApproachKind::Walker,
     .spec = "probsat",
     .reason = "finds models of random formulas",
     .weight = [](const Looks& looks) { return kOutsider / 2 + looks.random; }},
    {.name = "survey",
     .kind = ApproachKind::SelfRated,
     .spec = "survey:fallback=false",
     .reason = "finds models of large random formulas",
     // Surveys describe a larger formula better, and at this size are level with probSAT.
     .weight =
         [](const Looks& looks) {
           return unless_slight(looks.random * rising(looks.variables, 2000));
         },
     // Backtracking is slower, and gets nearer to the threshold.
     .variant =
         [](const Placement& place) {
           return std::string(place.rank % 4 == 2 ? ":backtrack=0.9" : "");
         }},
    {.name = "cubes",
     .kind = ApproachKind::Cubes,
     .spec = "cdcl:cubes=true:mode=focused:cube-conflicts=1000:original=false",
     .reason = "cube and conquer, whose progress tells whether more ranks should join",
     // Look-ahead reads all open clauses at each node.
     .weight = [](const Looks& looks) { return looks.literals <= 300'000 ? 1.0 : 0.0; },
     .setups = 10},
    {.name = "lookahead",
     .kind = ApproachKind::Lookahead,
     .spec = "lookahead",
     .reason = "refutes random formulas; gains time as its end comes in sight",
     // It visits all open clauses at each node, which pays only while they are few.
     .weight =
         [](const Looks& looks) {
           return unless_slight(looks.random * falling(looks.variables, 1500));
         },
     .setups = 10},
    {.name = "xor",
     .kind = ApproachKind::Analysis,
     .spec = "xor:complete=false:persist=true",
     .reason = "decides parity problems, or soon gives up",
     .weight = [](const Looks& looks) { return analysis_weight(looks.parity); },
     .home = 1,
     .patience = 8},
    {.name = "counting",
     .kind = ApproachKind::Analysis,
     .spec = "counting:persist=true",
     .reason = "refutes pigeonhole-like formulas, or soon gives up",
     .weight = [](const Looks& looks) { return analysis_weight(looks.counting); },
     // It may fill its rank, and rank 0 has the CDCL that simplifies for all.
     .home = 4,
     // Nothing shows its progress until it has the sum.
     .patience = 48},
    {.name = "symmetry",
     .kind = ApproachKind::Analysis,
     .spec = "symmetry:complete=false:persist=true",
     .reason = "fixes literals by symmetry, or soon gives up",
     // Dense conflict graphs mostly have interchangeable colours, but walks often end them first.
     .weight = [](const Looks& looks) { return analysis_weight(0.4 * looks.conflict_density); },
     .variant = symmetry_variant,
     .setups = 2,
     .home = 2,
     .patience = 4},
    {.name = "brute",
     .kind = ApproachKind::Analysis,
     .spec = "brute",
     .reason = "tries all inputs of a circuit that has few, or soon gives up",
     .weight = [](const Looks&) { return kAnalysisOdds; },
     .setups = 3,
     .home = 3,
     // What it ends at once, CDCL ends soon too. And it knows its end, so it may take three
     // quarters.
     .has_trial = false,
     .top_rating = 3 / kAnalysisOdds,
     .divides = true},
});
static_assert(kApproachRows.size() <= kMostApproaches);

inline constexpr auto kApproaches = [] {
  std::array<Approach, kApproachRows.size()> all{};
  for (size_t i = 0; i < all.size(); ++i) all[i] = static_cast<Approach>(i);
  return all;
}();

constexpr const ApproachRow& row_of(Approach approach) {
  return kApproachRows[static_cast<size_t>(approach)];
}

constexpr std::string_view name_of(Approach approach) { return row_of(approach).name; }

constexpr bool is_walker(Approach approach) {
  return row_of(approach).kind == ApproachKind::Walker;
}

constexpr bool is_analysis(Approach approach) {
  return row_of(approach).kind == ApproachKind::Analysis;
}

/// There may be any number of walkers, self-rated searches and analyses, and one of each other
/// kind.
template <ApproachKind Kind>
constexpr Approach the_only() {
  constexpr auto kMatches = [](Approach approach) { return row_of(approach).kind == Kind; };
  static_assert(std::ranges::count_if(kApproaches, kMatches) == 1);
  return *std::ranges::find_if(kApproaches, kMatches);
}

inline constexpr Approach kCdcl = the_only<ApproachKind::Cdcl>();
inline constexpr Approach kCubes = the_only<ApproachKind::Cubes>();
inline constexpr Approach kLookahead = the_only<ApproachKind::Lookahead>();

/// Whether its engines search subtrees from the pool.
constexpr bool divides_tree(Approach approach) {
  return approach == kCubes || approach == kLookahead;
}

}  // namespace posse
