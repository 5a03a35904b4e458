// docs/reference/formats.md describes the files.
#pragma once

#include "cli/commands.hpp"
#include "driver/driver.hpp"

namespace posse {

struct RunSummary {
  const SolveCommand& command;
  /// After its run.
  const Driver& driver;
  uint32_t ranks;
  double seconds;
};

/// The JSON report, schema 1. docs/reference/formats.md describes it.
std::string json_report(const RunSummary& summary);
/// The file of --timeline, in the Trace Event format.
std::string timeline_json(const RunSummary& summary);

/// What the program writes of a run's result. A fault never ends the search or keeps another file
/// from being tried: the first one is kept for the end.
class ResultFiles {
 public:
  ResultFiles(const SolveCommand& command, NamedPipes& pipes) : command_(command), pipes_(pipes) {}

  void save_results(const RunSummary& summary);

  /// Prints the `s` line, and the `v` lines of a model that should be printed.
  void print_answer(const Verdict& verdict, Var variables);

  /// The file of --output is then not written here.
  void leave_answer_to_another() { answer_saved_ = true; }

  /// Notes what `action` throws while it writes `path`, and returns whether it went well.
  bool attempt(const std::string& path, const std::function<void()>& action);
  /// A reader of standard output that has left is no fault.
  void note_fault(const std::string& path, const UserError& error);
  /// Empty if there was none.
  const std::string& fault() const { return fault_; }

 private:
  void save_answer(const Verdict& verdict, Var variables);
  void save(const std::string& path, const std::function<void(OutputFile&)>& write);
  void put_aside(const Output& output);

  const SolveCommand& command_;
  NamedPipes& pipes_;
  bool answer_saved_ = false;
  std::string fault_;
};

}  // namespace posse
