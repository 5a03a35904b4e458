#pragma once

#include "base/atomic_file.hpp"
#include "cli/report.hpp"

namespace posse {

/// The files that a run writes. A fault never ends the search or keeps another file from being
/// tried: the first one is kept for the end.
class ResultFiles {
 public:
  explicit ResultFiles(const SolveCommand& command) : command_(command) {}

  /// Throws a UserError for a path that cannot be written, or that has two uses.
  void check() const;

  /// False if it failed. A later success makes up for that.
  bool save_checkpoint(const Checkpoint& checkpoint, const FormulaStamp& stamp);
  /// False if it failed.
  bool add_to_proof(std::string_view steps);
  /// Puts the proof in place if `whole`, and else discards it.
  void end_proof(bool whole);
  void save_results(const RunSummary& summary);

  void note_fault(const std::string& fault);
  /// Empty if there was none.
  const std::string& fault() const { return fault_.empty() ? checkpoint_fault_ : fault_; }

 private:
  void save(const std::string& path, const std::function<void(AtomicFile&)>& write);

  const SolveCommand& command_;
  std::optional<AtomicFile> proof_;
  std::string fault_;
  std::string checkpoint_fault_;
};

}  // namespace posse
