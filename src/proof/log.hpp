#pragma once

// One rank's part of a proof, on that rank's own disk.
//
// Every clause in it follows by unit propagation from the input, from the clauses before it in
// this log, and from clauses that other ranks logged in earlier rounds. So the logs merge by round
// in any order of ranks. The only RAT steps define new variables, which no other rank ever sees.
//
// A checker keeps each addition as a copy of its own. A search deletes only copies that it added,
// and whatever leaves it is first added again, for good. So nobody loses a clause that they need.
//
// An *annotated* log also has hints, and names the clauses that came from other logs. That is all
// that it takes to turn it into LRAT, wherever and whenever it is read.

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "base/memory.hpp"
#include "cnf/formula.hpp"
#include "proof/scratch_file.hpp"
#include "proof/variables.hpp"

namespace posse {

/// Whole binary steps that one rank made in one round.
struct ProofSegment {
  uint64_t round = 0;
  /// Whether the last step is the empty clause.
  bool closing = false;
  std::string steps;
};

/// Additions and deletions that are kept elsewhere, in segments.
struct EarlierSteps {
  size_t segments = 0;
  /// Throws a UserError.
  std::function<std::string(size_t index)> read;
};

class HintLog;

class ProofLog {
 public:
  /// In a ScratchFile in `folder`.
  explicit ProofLog(std::string folder, ProofVariables variables = {}, bool annotated = false);
  ~ProofLog();

  /// A file in a tmpfs counts as memory of the process. This is the limit for `shortage` and `put`.
  void hold_to(MemoryLimit limit) { limit_ = std::move(limit); }
  const MemoryLimit& limit() const { return limit_; }
  /// Not empty once the log has filled so much of that limit that the search should end. Stopping
  /// engines would not help for long. The log stays whole, for a last checkpoint.
  const std::string& shortage() const { return shortage_; }
  /// For a rank that would have to stop an engine, maybe before the log's own next look. True, and
  /// a `shortage` from now on, if the logs are a large part of its memory.
  bool take_blame();

  /// Reading gives these first, as a part of round 0. Nothing may have been logged yet.
  void begin_after(EarlierSteps earlier);
  /// The clauses that this log takes for granted, if they are not the epoch's formula.
  void set_premises(Formula premises) { premises_ = std::move(premises); }
  const std::optional<Formula>& premises() const { return premises_; }

  /// Adds a copy of the clause. The empty clause closes the log, which then ignores all else.
  void add(Clause clause);
  /// Deletes a copy that the caller has added. Units stay: checkers differ on deleting those.
  void remove(Clause clause);
  /// Takes whole steps, other than the empty clause.
  void append(std::string_view steps);
  void begin_next_round();
  /// A variable for the caller to define, which no other part of the proof has.
  Var new_variable(Var input_variables) { return variables_.next(input_variables); }

  bool is_annotated() const { return hints_ != nullptr; }
  /// For the next `add`: its `hash_of`, and then those of its whole chain, units too. If one is not
  /// that of a live clause, the chain is searched for instead, as it is without hints.
  void hint(std::span<const uint64_t> hashes);
  /// Once the writing has ended: the hashes that have this `number` in a step. They can be read
  /// only from the last step to the first.
  void read_hints(uint32_t number, std::vector<uint64_t>& hashes);
  /// The log `origin` has added `clause` for good, in an earlier round.
  void note_import(Clause clause, uint32_t origin);
  /// Whether it has any step other than imports.
  bool has_own_steps() const { return has_own_steps_; }

  /// Writes a segment as it is, in a log that is only a store for them. It fails rather than
  /// break the memory limit.
  void put(const ProofSegment& segment);

  /// Ends the writing, and reads the segments back in order.
  std::optional<ProofSegment> next_segment();
  /// Ends the writing, and reads the segment before the place that reading has reached.
  std::optional<ProofSegment> previous_segment();
  /// Moves that place to the end.
  void skip_to_end() { read_ = file_.size(); }

  /// For a checkpoint: marks the steps since the last cut, or `again` since where that one began.
  /// The writing goes on.
  void cut(bool again);
  /// Reads the marked segments in order.
  std::optional<ProofSegment> next_before_cut();

  /// What it has logged, with the hints.
  uint64_t bytes() const;
  /// Not empty once the disk has failed. The search can go on, but its proof is lost.
  const std::string& fault() const { return file_.fault(); }

 private:
  void flush(bool closing = false);
  void share_fault_of_hints();
  void write(uint64_t round, bool closing, std::string_view steps);
  /// These move `place` to the end of what they read.
  bool read(uint64_t& place, void* bytes, size_t size);
  std::optional<ProofSegment> read_segment(uint64_t& place);
  std::optional<ProofSegment> read_earlier(size_t index);
  /// The share of the limit in use with `more` bytes of the file; 0 if it is not time for a look.
  double look_at_memory(size_t more);
  bool weighs_on_memory(size_t more) const;
  std::string memory_message() const;

  ScratchFile file_;
  ProofVariables variables_;
  std::unique_ptr<HintLog> hints_;  // only in an annotated log
  bool has_own_steps_ = false;
  MemoryLimit limit_;
  uint64_t next_look_ = 0;  // in written bytes
  std::string shortage_;
  std::string pending_;
  uint64_t round_ = 0;
  uint64_t read_ = 0;
  std::optional<Formula> premises_;
  EarlierSteps earlier_;
  size_t earlier_read_ = 0;  // in segments
  uint64_t cut_begin_ = 0;
  uint64_t cut_read_ = 0;
  uint64_t cut_end_ = 0;
  bool closed_;
};

}  // namespace posse
