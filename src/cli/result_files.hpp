#pragma once

#include "cli/report.hpp"

namespace posse {

/// What the program writes of a run's result. A fault never ends the search or keeps another file
/// from being tried: the first one is kept for the end.
class ResultFiles {
 public:
  ResultFiles(const SolveCommand& command, NamedPipes& pipes) : command_(command), pipes_(pipes) {}

  void save_results(const RunSummary& summary);

  /// Prints the `s` line, and the `v` lines of a model that should be printed.
  void print_answer(const Verdict& verdict, Var variables);

  /// A reader of standard output that has left is no fault.
  void note_fault(const std::string& path, const UserError& error);
  /// Empty if there was none.
  const std::string& fault() const { return fault_; }

 private:
  void save_answer(const Verdict& verdict, Var variables);
  void save(const std::string& path, const std::function<void(OutputFile&)>& write);
  /// Notes what `action` throws while it writes `path`.
  void attempt(const std::string& path, const std::function<void()>& action);

  const SolveCommand& command_;
  NamedPipes& pipes_;
  bool answer_saved_ = false;
  std::string fault_;
};

}  // namespace posse
