// Makes a learned clause shorter without raising its glue.
//
// Minimising drops a literal whose negation the other literals' negations imply (Sörensson and
// Biere, SAT 2009). Shrinking then replaces all literals of one decision level by that level's
// unique implication point, if that brings in no literal of another level (Fleury and Biere, SAT
// 2021). Both only resolve with reasons, so the result follows by unit propagation.
#pragma once

#include "cdcl/settings.hpp"
#include "cdcl/state/database.hpp"

namespace posse::cdcl {

/// The bits of Assigned::marks during the analysis of a conflict.
enum AnalysisMark : uint32_t {
  kAnalyzed = 1,    ///< it will be bumped
  kRemovable = 2,   ///< it is in the clause, or false whenever the clause is
  kPoisoned = 4,    ///< that could not be shown
  kShrinkable = 8,  ///< shrinking has reached it
};

class Shortener {
 public:
  Shortener(Database& db, const Settings& settings) : db_(db), settings_(settings) {}

  /// `clause` is false, and only its first literal is at the current level. Afterwards its second
  /// is at the next highest. Returns the glue.
  uint32_t shorten(std::vector<Lit>& clause);

 private:
  struct LevelUse {
    uint32_t literals = 0;
    uint32_t earliest = UINT32_MAX;  // on the trail
  };

  void mark(Lit lit, AnalysisMark bit);
  bool is_removable(Lit lit, uint32_t depth);
  bool reason_is_removable(Lit lit, uint32_t depth);
  void minimize(std::vector<Lit>& clause);
  void shrink(std::vector<Lit>& clause);
  /// The one literal that can stand for `block`, the literals of one level, or kNoLit.
  Lit block_uip(std::span<const Lit> block);

  Database& db_;
  const Settings& settings_;
  std::vector<LevelUse> uses_;  // by level
  std::vector<uint32_t> levels_;
  std::vector<Lit> marked_;
  std::vector<Lit> sorted_;
  std::vector<uint32_t> open_;  // a heap of trail positions
};

}  // namespace posse::cdcl
