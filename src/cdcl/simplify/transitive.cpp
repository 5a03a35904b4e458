// Removes a binary clause if a chain of others gives the same implication (Heule, Järvisalo and
// Biere, SAT 2011). Propagation loses nothing, and elimination has fewer clauses to resolve. A
// literal that implies a contradiction on the way gives a unit.

#include "cdcl/simplify/techniques.hpp"

#include <cassert>

namespace posse::cdcl {
namespace {

class TransitiveReducer {
 public:
  explicit TransitiveReducer(Database& db) : db_(db), reached_(db.variables()) {}

  /// Follows the implications of `source` in turn. One that an earlier one has reached is needless.
  void reduce(Lit source, bool backwards) {
    std::vector<Lit> targets(db_.watches.binaries(~source).begin(),
                             db_.watches.binaries(~source).end());
    if (backwards) std::ranges::reverse(targets);
    assert(reached_[source] == 0);
    reached_[source] = 1;
    visited_.assign(1, source);
    for (const Lit target : targets) {
      if (reached_[target]) {
        remove(~source, target);
      } else if (!follow(target)) {
        db_.derive_unit(~source);
        break;
      }
    }
    for (const Lit lit : visited_) reached_[lit] = 0;
  }

 private:
  /// False on a contradiction.
  bool follow(Lit start) {
    size_t next = visited_.size();
    const auto reach = [&](Lit lit) {
      if (std::exchange(reached_[lit], 1) == 0) visited_.push_back(lit);
      return reached_[~lit] == 0;
    };
    if (!reach(start)) return false;
    while (next < visited_.size()) {
      const std::span<const Lit> implied = db_.watches.binaries(~visited_[next++]);
      db_.clock.spend(3 + implied.size() / 4);
      if (!std::ranges::all_of(implied, reach)) return false;
    }
    return true;
  }

  void remove(Lit first, Lit second) {
    db_.clock.spend(4 + (db_.watches.binaries(first).size() + db_.watches.binaries(second).size()) /
                            16);
    db_.watches.remove_binary(first, second);
    db_.watches.remove_binary(second, first);
    db_.note_lost(std::array{first, second});
    assert(db_.binary_clauses > 0);
    --db_.binary_clauses;
    ++db_.statistics.transitive_clauses;
  }

  Database& db_;
  LitMap<uint8_t> reached_;
  std::vector<Lit> visited_;
};

}  // namespace

void reduce_transitively(Database& db, uint32_t& cursor, const Budget& budget) {
  assert(db.is_clean());
  TransitiveReducer reducer(db);
  const uint32_t literals = 2 * db.variables();
  for (uint32_t step = 0; step < literals && !budget.exhausted() && !db.refuted; ++step) {
    cursor = (cursor + 1) % literals;
    const Lit source = Lit::from_index(cursor);
    db.clock.spend(1);
    for (const bool backwards : {false, true}) {
      if (db.trail[source] == kOpen && db.watches.binaries(~source).size() > 1)
        reducer.reduce(source, backwards);
    }
  }
}

}  // namespace posse::cdcl
