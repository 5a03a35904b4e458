#pragma once

// A rank's part in the rounds. It merges its children's digests with its own and sends the result
// up; rank 0 answers with a bulletin, which starts the next round. The search goes on meanwhile.
//
// A rank whose engine is in a step that cannot pause does not hold the others up. It repeats its
// last figures in place of a digest, and keeps the bulletins until the step has ended.
//
// In a deterministic run a rank makes its digest after a fixed number of ticks, and takes the
// bulletin after another, waiting for it if need be, so that nothing depends on timing.

#include "runtime/links.hpp"
#include "runtime/router.hpp"
#include "runtime/slicer.hpp"

namespace posse {

/// Ends the warning of a proof's fault.
constexpr const char* kWithoutProof = "; the search goes on without a proof";

class Rounds {
 public:
  /// `proof` may be null.
  Rounds(const Job& job, Links& links, Slicer& slicer, Router& router, ProofLog* proof);

  void on_digest(uint32_t from, Digest digest);
  /// Passes it on to the children, and keeps it until this rank can take it.
  void on_bulletin(Bulletin bulletin);

  /// Takes the round's next steps, and tells whether any was due. The slicer must be settled.
  /// `busy_seconds` is the rank's CPU time so far.
  bool step(double busy_seconds);
  /// The same while a slice is under way, as far as that needs no engine.
  void step_without_engines();
  /// On rank 0: the digest of all ranks, once in a round.
  std::optional<Digest> take_whole_digest() { return std::exchange(whole_, std::nullopt); }

  /// Work outside the engines, which in a deterministic run they do less in the next round.
  void count_work(Ticks ticks) { owed_ += ticks; }
  /// How long the next slice may be; 0 if the rank must wait for the round.
  Ticks next_slice() const;
  /// Whether the round has had a slice, without which it does not end.
  bool has_searched() const { return ticks_ > 0; }
  const Pace& pace() const { return pace_; }
  /// How long it would have waited for bulletins, if each rank had a core of its own.
  double simulated_wait() const { return simulated_wait_; }

  /// At the end of the search: the digests that never went up.
  std::vector<Digest> take_unsent();

 private:
  void set_pace(const Pace& pace);
  /// With the bulletin that has arrived, which is then unread.
  void begin_round();
  void deliver(const Bulletin& bulletin, double busy_seconds);
  bool children_have_reported() const;
  /// In a deterministic run, the work before the digest or, after that, before the bulletin.
  Ticks ticks_left() const;
  bool time_is_up() const;
  void gather(double busy_seconds);
  void send_digest();

  const Job& job_;
  Links& links_;
  Slicer& slicer_;
  Router& router_;
  ProofLog* proof_;
  bool told_of_proof_fault_ = false;

  Pace pace_;
  double scale_ = job_.settings.round_scale;
  double began_;
  Ticks ticks_ = 0;
  Ticks owed_ = 0;
  double reported_seconds_ = 0;
  bool gathered_ = false;
  std::optional<Digest> own_;  // until the children's have come
  std::vector<std::optional<Digest>> children_;
  std::optional<Digest> whole_;
  std::optional<Bulletin> arrived_;  // until its round begins
  std::vector<Bulletin> unread_;     // until the engines can take them
  /// Whether this round's digest must come from the engines.
  bool needs_engines_ = false;
  /// The figures of the last digest, without its news.
  Digest figures_;
  /// Whether those have stood in since the last digest. The next then goes at the first chance.
  bool is_overdue_ = false;
  double simulated_wait_ = 0;
};

}  // namespace posse
