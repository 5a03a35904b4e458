// All decisions about time: how a rank shares it among its engines, and how long rounds last.
// They are pure functions of what has happened, and read no clock. Seconds are CPU time, or in a
// deterministic run its estimate from ticks.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/ticks.hpp"
#include "engine/ports/rating.hpp"
#include "exchange/messages.hpp"
#include "planning/approaches.hpp"

namespace posse {

// The time of one rank

/// The most by which progress multiplies an engine's share.
constexpr double kMostBoost = kTopRating;

/// An engine with this part of its rank is a main one, and starts at once.
constexpr double kLeastMainPart = 0.25;

/// The analyses mostly answer within this many seconds or not at all, so they go first.
constexpr double kAnalysisTrialSeconds = 0.004;

/// For an engine whose time follows the Mix, and not its own progress.
struct Pooled {
  Approach approach;
  /// The approach's share in the first mix. It decides who stands in on a rank that has time left.
  double favour = 0;
  /// With a smaller part than a main engine, it starts once that part of the time so far would have
  /// paid for these seconds.
  double setup = 0;
};

/// An engine's claim on its rank's time.
struct TimeShare {
  /// Relative to the other engines of the rank. For a pooled engine, its part at the start.
  double share = 1;
  /// How far the engine's progress may scale that share.
  double least_boost = 1;
  double most_boost = 1;
  /// Seconds that the rank gives to its other engines before this one starts.
  double delay = 0;
  /// Until it is so many seconds old, it goes ahead of the main engines.
  double trial = 0;
  /// If not 0, it may be a visitor, whose first visit lasts so many seconds: see visits.hpp.
  double visit = 0;
  std::optional<Pooled> pooled = {};
};

struct EngineHistory {
  /// The seconds that it has had.
  double age = 0;
  SelfRating rating = {};
  /// For an engine that searches subtrees from the pool: see `tree_urgency`.
  std::optional<double> urgency = {};
  /// For a pooled engine: its part of the rank in the latest mix.
  double part = 0;
  /// The part of the rank in the latest mix that guests leave alone: see `urgent_part_of`.
  double urgent_part = 0;
  /// Whether it has something to do.
  bool runnable = true;
  /// For a possible visitor that holds its memory: the age at which its visit ends.
  std::optional<double> visit_end = {};
  /// How often it has left after one.
  uint32_t visits = 0;
};

/// The engine's rating, as far as it has not faded.
double rating_of(const EngineHistory& history);

/// A rank's engines get time in proportion to their weights.
double weight_of(const TimeShare& time, const EngineHistory& history);

struct Claim {
  TimeShare time;
  EngineHistory history;
};

/// The pooled engine that takes the time which others leave.
std::optional<size_t> stand_in(std::span<const Claim> claims);

/// The weights of a rank's engines when together they have had `elapsed` seconds; 0 for those that
/// are not to run now. One pooled engine stands in for those that cannot use their parts, and some
/// engine has a weight if any is runnable.
std::vector<double> weights_of(std::span<const Claim> claims, double elapsed);

/// About how long it takes to set an engine up on a formula of so many literals.
double setup_seconds(uint64_t literals);

/// How long one engine keeps the rank, when all together have had `elapsed` seconds.
double turn_seconds(double elapsed);
/// The longest turn of a pooled engine with this part of the rank. Several small parts begin at
/// about the same time, and with full turns would together take much of a short run.
double longest_turn(double part, double elapsed);
/// How many times as fast an engine of this `weight` uses up its turn, beside a tree search of
/// `tree_weight`. Other ranks may be waiting for the end of the paused search's subtree.
double turn_haste(double weight, double tree_weight);

/// Whether a formula of this many literals and variables together is so large that a step which
/// cannot be paused, such as building a table, may take seconds.
bool has_slow_steps(uint64_t formula_size);

/// How long an engine runs before the rank looks for messages.
double slice_seconds(uint64_t formula_size, const Pace& pace);

/// The count of ticks from which an engine that has `spent` so many is next asked for its best
/// assignment.
Ticks next_appraisal(Ticks spent, uint64_t literals);

// Rounds

struct RoundHistory {
  /// Of the round under way.
  Pace pace;
  /// The seconds that the earlier rounds have really taken.
  double elapsed = 0;
  /// Whether the engines had many clauses to offer when they last shared.
  bool plenty = false;
  /// The planned seconds of the rounds since the last whose digests carry clauses and assignments.
  double unshared = 0;
  /// The share of the tree that was refuted when the last round ended.
  double cover = 0;
  /// `elapsed` when the engines last shared.
  double shared_at = 0;
};

/// What a round's digest says.
struct RoundFacts {
  uint32_t ranks = 1;
  /// See Tally::round_seconds.
  double seconds = 0;
  /// Engines that search subtrees from the pool, and those of them that have none.
  uint32_t searchers = 0;
  uint32_t hungry = 0;
  /// The share of the tree that is refuted.
  double cover = 0;
  /// The volume that its clauses have filled, if the round carried any.
  double fill = 0;
  bool deterministic = false;
};

/// The history once the round has ended. Its pace is that of the next.
RoundHistory after_round(RoundHistory history, const RoundFacts& facts);

struct TreeHistory {
  /// The run's seconds so far, and the seconds that the average rank has spent in the tree.
  double elapsed = 0;
  double spent = 0;
  /// The share of the tree that this run has refuted, of what was open when it began.
  double cover = 0;
};

/// The boost for tree searches: above 1 if they are on course to finish soon.
double tree_urgency(const TreeHistory& tree);

/// Whether so many of the `imported` clauses were `used` that ranks do more by searching the whole
/// formula together than by dividing it. The more ranks, the more it takes, up to a share
/// that circuits reach on any number.
bool sharing_pays(uint64_t imported, uint64_t used, uint32_t ranks);

/// Whether cube and conquer is on course to end before searches of the whole formula are likely to.
/// Look-ahead often refutes a large part of a structured formula at once and the rest slowly, so
/// only the recent rate counts.
struct Outlook {
  struct Mark {
    double spent = 0;
    double cover = 0;
  };

  /// The run's seconds so far over those that the rest of the tree would take all ranks together. A
  /// search that has not ended yet is as likely as not to need as long again, so 1 is the even bet.
  double value = 0;
  /// Two moments of the past. The rate is taken since the older.
  Mark older = {};
  Mark newer = {};
};

/// The outlook is 0 until the ranks together have spent this long in the tree.
constexpr double kOutlookTrialSeconds = 0.2;

Outlook next_outlook(Outlook outlook, const TreeHistory& tree, uint32_t ranks);

}  // namespace posse
