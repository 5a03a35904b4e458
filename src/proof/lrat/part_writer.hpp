#pragma once

// Writes the needed steps of one log as its part of the proof. A part numbers its clauses for
// itself, and uses the number of a deleted clause again, so most hints take two or three bytes.

#include "base/atomic_file.hpp"
#include "proof/log.hpp"
#include "proof/lrat/needed_step.hpp"
#include "proof/parts.hpp"

namespace posse {

/// Every fault is a UserError.
class PartWriter {
 public:
  /// `premises` is the normalized input, or has no clause if the log has used none.
  PartWriter(const Formula& premises, PartPlace place);

  /// Takes whole NeededSteps.
  void write(const ProofSegment& segment);
  /// Gives the file its name, and returns its lines of the manifest.
  std::string commit();

 private:
  struct Live {
    uint32_t id = 0;
    /// The releases that are still to come.
    uint32_t holders = 0;
  };

  void write_step();
  uint32_t id_of(ClauseKey key);
  uint32_t load_premise(ClauseKey key);
  uint32_t enter(ClauseKey key, uint32_t holders);
  /// Notes the clause in `freed_` if these were its last holders.
  void release(ClauseKey key, uint32_t holders);
  /// Without a `kind` if that is 0.
  void put_list(char kind, std::span<const int64_t> numbers);
  void flush();

  const Formula& premises_;
  PartPlace place_;
  AtomicFile file_;
  uint64_t bytes_ = 0;
  uint32_t crc_ = 0;
  std::string output_;
  size_t written_ = 0;

  std::optional<KeyTable<uint32_t>> premise_numbers_;
  KeyTable<Live> clauses_;
  uint32_t highest_id_ = 0;
  std::vector<uint32_t> free_ids_;
  uint64_t round_ = 0;

  NeededStep step_;
  std::vector<int64_t> numbers_;
  std::vector<int64_t> hints_;
  std::vector<int64_t> freed_;
};

}  // namespace posse
