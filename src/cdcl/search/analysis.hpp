// Learns a clause from a conflict, at the first unique implication point, and jumps back to where
// that clause implies its literal. A jump over many levels is cut to a step of one, which keeps the
// work done in between (Nadel and Ryvchin, SAT 2018; Möhle and Biere, SAT 2019).
#pragma once

#include <optional>

#include "cdcl/search/heuristics.hpp"
#include "cdcl/search/shortener.hpp"
#include "cdcl/state/pacing.hpp"
#include "cdcl/state/tiers.hpp"

namespace posse::cdcl {

class Analysis {
 public:
  Analysis(Database& db, Heuristics& heuristics, const Settings& settings)
      : db_(db), heuristics_(heuristics), settings_(settings), shortener_(db, settings) {}

  /// After `propagate` has failed. Returns the glue of the clause learned, if one was.
  std::optional<uint32_t> resolve_conflict();
  /// The assumptions that make `failed_assumption` false, and that one.
  std::vector<Lit> analyze_final(Lit failed_assumption);

  Tiers tiers() const { return usage_.tiers(); }
  /// Before garbage is collected.
  void forget_refs() { recent_.fill(kNoRef); }

 private:
  /// Goes back to the highest level in the conflict. False if that leaves nothing to analyse.
  bool enter_conflict_level();
  void watch_highest(Ref ref);
  void note_use(StoredClause& clause);
  void derive_first_uip();
  /// False if it is marked already, or is the root's.
  bool mark_analyzed(Lit lit);
  void analyze_reason_side();
  void learn(uint32_t glue);
  void subsume_recent(Ref learned);

  Database& db_;
  Heuristics& heuristics_;
  const Settings& settings_;
  Shortener shortener_;
  std::vector<Lit> learned_;
  std::vector<Lit> analyzed_;
  GlueUsage usage_;
  std::vector<uint64_t> level_stamps_;
  uint64_t stamp_ = 0;
  std::array<Ref, 4> recent_{kNoRef, kNoRef, kNoRef, kNoRef};
  std::array<Average, 2> decisions_per_conflict_{Average(1e5), Average(1e5)};
  uint64_t last_decisions_ = 0;
  Delay reasons_delay_;
};

}  // namespace posse::cdcl
