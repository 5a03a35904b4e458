#pragma once

#include "cli/answer_stream.hpp"
#include "cli/log.hpp"

namespace posse {

/// The program as a client of the driver: it listens for signals, prints and writes the files.
class Console final : private Client {
 public:
  /// `began` is the wall time at which the process started.
  Console(World& world, double began) : world_(world), driver_(world, *this, began) {}

  /// For rank 0. Returns the exit code, or throws a UserError.
  int lead(SolveCommand command, NamedPipes& pipes);
  /// For the other ranks, which search or check what they are given.
  void follow();

 private:
  std::optional<std::string> interruption() override;
  void on_job(const Job& job) override;
  void on_event(const std::string& event) override { log_.detail(event); }
  void while_loading() override { pipes_->attend(); }
  void on_loaded(const Problem& problem, const Job& job, const Plan& plan) override;
  void on_epoch(const EpochStart& epoch) override;
  void on_progress(const Progress& progress) override;
  void on_warning(const std::string& warning) override;
  void on_verdict(const Verdict& verdict) override;
  void on_answer(const Verdict& verdict, Var variables) override;
  bool needs_whole_model() const override { return !command_.best_path.empty(); }
  void on_listing(const Columns& columns) override { stream_->begin_listing(columns); }
  bool on_models(const PackedModels& models) override { return stream_->add_models(models); }
  void on_list_cut(const std::string& reason) override { stream_->mark_as_cut(reason); }
  std::optional<std::string> abandonment() override;
  void on_late_proof(const std::string& warning) override;
  std::unique_ptr<OutputFile> open_proof(const std::string& path, const Impatience& impatient,
                                         const Impatience& tired) override;
  void on_file_fault(const std::string& path, const UserError& error) override;

  uint32_t ranks() const { return world_.transport().size(); }
  /// While a piped series is read on. Throws ReadingStopped.
  void await_query();
  void print_answer(const Verdict& verdict);
  void log_script(const ScriptResult& script);
  int finish(const RunResult& result);
  int exit_code(Status status) const;

  World& world_;
  Log log_;

  // On rank 0.
  SolveCommand command_;
  NamedPipes* pipes_ = nullptr;
  std::optional<ResultFiles> files_;
  std::optional<AnswerStream> stream_;  // in a series
  /// Whether the run is of use when nobody reads standard output.
  bool writes_files_ = false;
  std::optional<double> reading_ends_at_;
  double shown_at_ = 0;
  uint64_t flips_shown_ = 0;
  bool answered_ = false;

  Driver driver_;
};

}  // namespace posse
