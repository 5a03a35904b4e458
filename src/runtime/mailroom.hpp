#pragma once

#include "runtime/assumed.hpp"
#include "runtime/seat.hpp"

namespace posse {

/// Carries between the ports of a rank's engines and the messages of a round. No slice may be under
/// way.
class Mailroom {
 public:
  /// Delivers what the job inherits from a checkpoint.
  Mailroom(const Job& job, Seats& seats);

  /// What the engines have to tell.
  Digest gather(const Pace& pace);
  void deliver(const Bulletin& bulletin);

 private:
  void gather_from(Seat& seat, const Pace& pace, Digest& digest) const;
  void deliver_mix(const Mix& mix);
  void deliver_to(Seat& seat, const Bulletin& bulletin);
  void deliver_clauses(Seat& seat, const SharedClauses& shared) const;
  bool has_assumptions_as_clauses(const Seat& seat) const;
  void deliver_elites(const std::vector<Elite>& fresh);

  const Settings& settings_;
  Seats& seats_;
  Assumed assumed_;
  std::vector<Elite> elites_;
  uint64_t snapshots_asked_ = 0;
  /// Subtrees that were granted to engines which have stopped since they asked.
  std::vector<Cube> undeliverable_;
};

/// Empties the engine's outbox into `news`. A `survey` adds what it has refuted of its subtree.
void gather_subtrees(Seat& seat, bool survey, SubtreeNews& news);
/// Under a proof: adds for good what a survey would find, since a checkpoint will rest on it.
void log_refuted_in_hand(const Seat& seat);

}  // namespace posse
