// All that travels between ranks. In a search, messages pass only along the edges of a tree.
#pragma once

#include <set>
#include <string>
#include <variant>

#include "base/options.hpp"
#include "cnf/packed_models.hpp"
#include "engine/counters.hpp"
#include "engine/ports/cases.hpp"
#include "engine/ports/restrictions.hpp"
#include "engine/recording.hpp"
#include "exchange/elites.hpp"
#include "exchange/evidence.hpp"
#include "exchange/shared_clauses.hpp"
#include "exchange/subtrees.hpp"
#include "exchange/timeline.hpp"
#include "posse/status.hpp"
#include "proof/merge.hpp"

namespace posse {

/// The end of the search. It goes up at once, without waiting for a round.
struct Verdict {
  /// What has come to its end. The status is Unknown for all but the first.
  enum class End : uint8_t {
    OfRun,
    OfEpoch,  ///< another follows
    OfList,   ///< all models have been given
  };

  Status status = Status::Unknown;
  EngineId winner;
  Assignment model;
  /// For Unknown: why the search ended.
  std::string reason;
  /// Whether that reason is a fault, and not a limit.
  bool failed = false;
  /// In Unix time.
  double reached_at = 0;
  /// For Unsatisfiable: the assumptions that were needed for that, if they are known.
  std::optional<std::vector<Lit>> core;
  End end = End::OfRun;

  static constexpr const char* kOutOfTime = "time limit reached";
  static constexpr const char* kOutOfMemory = "memory limit reached";

  static Verdict unknown(std::string reason, bool failed = false);
  static Verdict at(End end);
};

/// An engine that can make a snapshot.
struct SnapshotSource {
  EngineId engine;
  uint64_t conflicts = 0;
  /// All that it searches, and as in SnapshotOutbox those of the input.
  uint64_t variables = 0;
  std::optional<Var> open_variables;
  /// Those that it has added in this epoch, which no other engine knows.
  uint64_t added_variables = 0;
  /// As in SnapshotOutbox.
  bool follows = false;
};

/// Totals over some ranks.
struct Tally {
  uint32_t ranks = 0;
  uint32_t live_engines = 0;
  uint32_t shed_engines = 0;
  uint32_t best_falsified = UINT32_MAX;
  uint64_t flips = 0;
  uint64_t conflicts = 0;
  /// The clauses that CDCL engines have imported, and those of them that they have used.
  uint64_t imported = 0;
  uint64_t used = 0;
  /// The variables left in the CDCL search that has the fewest.
  uint64_t fewest_variables = UINT64_MAX;
  /// The same among those that follow another's simplification.
  uint64_t followers_variables = UINT64_MAX;
  /// That of the round's Pace.
  double volume = 1;
  /// When the last of them would have sent its digest, if each had a core of its own.
  double simulated_seconds = 0;
  /// The most that the engines of one of them have had since its last digest: CPU time, or in a
  /// deterministic run its estimate from ticks.
  double round_seconds = 0;
  /// The one with the most conflicts, if any has had one, and a follower only if no other has.
  /// Those on rank 0 count a quarter more, since their snapshots need not travel.
  std::optional<SnapshotSource> snapshot_source = {};
  /// The engines that have yet to make the snapshot that they were asked for.
  uint32_t saving = 0;

  void offer(const SnapshotSource& source);
};

/// Goes up once a round: what a rank and those below it have to tell.
struct Digest {
  SharedClauses clauses;
  std::vector<Elite> elites;
  SubtreeNews subtrees;
  RefutedCases cases;
  /// Only while models are listed. They are never dropped.
  PackedModels models;
  Tally tally;
  /// Only under `auto`.
  std::optional<ByApproach<Evidence>> evidence;
  /// The first that an engine has offered.
  std::optional<Restriction> restriction;
  /// For the user.
  std::set<std::string> warnings;
  /// In a deterministic run a verdict does wait for its round, and the lowest rank's wins.
  std::optional<Verdict> verdict;
};

Digest merge(Digest first, Digest second);

/// How the next round goes.
struct Pace {
  double seconds = 0.001;
  /// In a deterministic run, the part of `seconds` that a rank works after it has given its digest.
  double overlap = 0;
  /// Whether its digests carry clauses and assignments.
  bool share = false;
  /// Whether they also report the refuted parts of unfinished cubes.
  bool report_partial_cubes = false;
  /// Whether it is the epoch's last. Nobody searches in it, and the tree searches give their
  /// subtrees back, so rank 0 then knows exactly which are done.
  bool closing = false;
  /// The factor on the budgets for clauses. It makes up for long rounds, and for what earlier ones
  /// have left unused.
  double volume = 1;
};

/// Begins a save on every rank, and then asks a child for each of its parts.
struct SaveRequest {
  /// Saves are counted from 1 in each epoch.
  uint64_t number = 0;
  /// Whether the last one failed, so that its steps are wanted again.
  bool again = false;
  /// Whether the epoch has ended. The request then ends the search, and has the `snapshot_engine`
  /// make a new snapshot.
  bool last = false;
  std::optional<EngineId> snapshot_engine = {};
};

/// Comes down once a round.
struct Bulletin {
  SharedClauses clauses;
  /// Only those that are new to the pool.
  std::vector<Elite> elites;
  SubtreeOrders subtrees;
  RefutedCases cases;
  Pace pace;
  /// Only under `auto`.
  std::optional<Mix> mix;
  /// When it would have been sent, if each rank had a core of its own.
  double simulated_seconds = 0;
  /// The engine that is to make a snapshot for a checkpoint.
  std::optional<EngineId> snapshot_engine;
  /// A rank cuts its proof log for this save before it takes the clauses.
  std::optional<SaveRequest> save;
};

struct SavedPart {
  /// Plain DRAT. The other members come with the last batch.
  ProofBatch steps;
  /// The highest number of a snapshot that these ranks send for this save, or 0.
  uint64_t snapshot = 0;
  std::string fault;
};

/// Some bytes of the FlatView of a snapshot, which go straight on to rank 0.
struct SnapshotPiece {
  /// The request that the snapshot answers.
  uint64_t number = 0;
  uint64_t whole_bytes = 0;
  uint64_t offset = 0;
  std::vector<char> bytes;
};

/// The last message down an edge.
struct Stop {
  /// Messages sent before it on this edge, so that it may overtake them.
  uint64_t preceding = 0;
  bool wants_best = false;
  bool epoch_follows = false;
};

struct EngineReport {
  EngineId id;
  std::string name;
  std::vector<Options::Entry> options;
  double seconds = 0;
  Counters counters;
  std::vector<Cube> subtrees;
  std::vector<TracePoint> trace;
  /// Whether it was stopped for lack of memory.
  bool shed = false;
  /// A part of `seconds`.
  double simplifying_seconds = 0;
};

struct Traffic {
  uint64_t messages = 0;
  uint64_t bytes = 0;
  /// The most that any one rank had.
  uint64_t rank_messages = 0;
  uint64_t rank_bytes = 0;
  double rank_seconds = 0;
  /// The CPU time of all ranks outside their engines.
  double seconds = 0;
};

/// The last message up an edge.
struct FinalReport {
  uint64_t preceding = 0;
  std::vector<EngineReport> engines;
  std::vector<std::string> hosts;
  std::optional<Elite> best;
  Traffic traffic;
  /// When the last of these ranks stopped searching, in Unix time.
  double stopped_at = 0;
  uint64_t peak_rank_bytes = 0;
  /// By clause of the job's formula, if they were counted.
  std::vector<uint64_t> falsifications;
  /// What no digest has carried to rank 0 yet.
  std::vector<Cube> refuted;
  std::set<std::string> warnings;
  /// One for each rank, under Settings::timeline.
  std::vector<Timeline> timelines;
};

/// The CPU time of all ranks together, by what it went into.
struct TimeSpent {
  explicit TimeSpent(const FinalReport& all);
  /// What that leaves of the time that the ranks `had` together.
  double waiting(double had) const {
    return std::max(0.0, had - search - simplification - exchange);
  }

  double search = 0;
  double simplification = 0;
  double exchange = 0;
};

/// Adds `counts` to `sums`, which grows to fit.
void accumulate(std::vector<uint64_t>& sums, std::span<const uint64_t> counts);

/// Adds the refuted cubes of `news`.
void add_refuted(FinalReport& report, SubtreeNews news);

FinalReport merge(FinalReport first, FinalReport second);

using Message = std::variant<Digest, Bulletin, Verdict, SaveRequest, SavedPart, SnapshotPiece,
                             ProofRequest, ProofNeeds, ProofBatch, Stop, FinalReport>;

}  // namespace posse
