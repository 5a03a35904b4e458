#pragma once

#include "cli/output_file.hpp"
#include "cli/report.hpp"

namespace posse {

/// The files that a run writes. A fault never ends the search or keeps another file from being
/// tried: the first one is kept for the end.
class ResultFiles {
 public:
  ResultFiles(const SolveCommand& command, NamedPipes& pipes) : command_(command), pipes_(pipes) {}

  /// Throws a UserError for a path that cannot be written, or that has two uses.
  void check() const;

  /// False if it failed. A later success makes up for that.
  bool save_checkpoint(const Checkpoint& checkpoint, const FormulaStamp& stamp);
  /// False if it failed. A pipe's reader is waited for until `impatient` says so.
  bool add_to_proof(std::string_view steps, const Impatience& impatient);
  /// Puts the proof in place if `whole`, and else discards it.
  void end_proof(bool whole);
  void save_results(const RunSummary& summary);

  /// Prints the `s` line, and the `v` lines of a model that should be printed.
  void print_answer(const Verdict& verdict, Var variables);

  void note_fault(const std::string& fault);
  /// Empty if there was none.
  const std::string& fault() const { return fault_.empty() ? checkpoint_fault_ : fault_; }

 private:
  void save_answer(const Verdict& verdict, Var variables);
  void save(const std::string& path, const std::function<void(OutputFile&)>& write);
  /// Notes what `action` throws while it writes `path`, and returns whether it went well.
  bool attempt(const std::string& path, const std::function<void()>& action);

  const SolveCommand& command_;
  NamedPipes& pipes_;
  std::unique_ptr<OutputFile> proof_;
  bool answer_saved_ = false;
  std::string fault_;
  std::string checkpoint_fault_;
};

}  // namespace posse
