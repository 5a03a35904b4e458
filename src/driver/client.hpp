#pragma once

#include "cnf/columns.hpp"
#include "driver/output_file.hpp"
#include "driver/problem.hpp"
#include "planning/plan.hpp"
#include "runtime/observer.hpp"

namespace posse {

/// Whoever uses a Driver: the program, or a call of the library. All of it is called on the
/// driver's own thread.
class Client {
 public:
  virtual ~Client() = default;

  // On every rank.

  /// Asked every few milliseconds. A reason ends the search as unknown.
  virtual std::optional<std::string> interruption() = 0;
  /// When the job has arrived, before the search.
  virtual void on_job(const Job& /*job*/) {}
  /// A line for a detailed log.
  virtual void on_event(const std::string& /*event*/) {}

  // On rank 0 alone.

  /// Now and then while the formula is read on a second thread.
  virtual void while_loading() {}
  /// With the job and the plan of the first epoch.
  virtual void on_loaded(const Problem& /*problem*/, const Job& /*job*/, const Plan& /*plan*/) {}
  virtual void on_epoch(const EpochStart& /*epoch*/) {}
  /// After each round.
  virtual void on_progress(const Progress& progress) = 0;
  virtual void on_warning(const std::string& warning) = 0;
  /// As soon as the verdict is in, and its model has been checked against the input. The other
  /// ranks' reports and the proof come later.
  virtual void on_verdict(const Verdict& /*verdict*/) {}

  // On rank 0 in a series, in place of `on_verdict`.

  /// Whether the model of a query that is listed must still have all assumed variables.
  virtual bool needs_whole_model() const { return true; }
  /// For each query. A model lists so many `variables`, and has been checked.
  virtual void on_answer(const Verdict& /*verdict*/, Var /*variables*/) {}
  /// After that, if its models are to be listed: the variables that they give, and then the models
  /// as they are found and checked.
  virtual void on_listing(const Columns& /*columns*/) {}
  /// False if they were not passed on whole, which only an interruption may cause.
  virtual bool on_models(const PackedModels& /*models*/) { return true; }
  /// After a list that may lack models, though it has fewer than were asked for.
  virtual void on_list_cut(const std::string& /*reason*/) {}

  /// After UNSAT an interruption lets the proof be finished. A reason from here gives it up.
  virtual std::optional<std::string> abandonment() = 0;
  /// The warning that says so.
  virtual void on_late_proof(const std::string& warning) { on_warning(warning); }
  /// Throws a UserError. The wait for a pipe to get a reader ends when `impatient` says so, and
  /// that for a reader that takes nothing when `tired` does.
  virtual std::unique_ptr<OutputFile> open_proof(const std::string& path,
                                                 const Impatience& /*impatient*/,
                                                 const Impatience& /*tired*/) {
    return std::make_unique<OutputFile>(path);
  }
  /// The file at `path` is not as it was asked for. The answer stands.
  virtual void on_file_fault(const std::string& path, const UserError& error) = 0;
};

}  // namespace posse
