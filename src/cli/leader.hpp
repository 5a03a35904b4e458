#pragma once

#include "cli/follower.hpp"
#include "cli/result_files.hpp"
#include "cli/signals.hpp"

namespace posse {

/// Rank 0 of the program: it reads, shares the job, searches, prints and writes the files.
class Leader final : public Follower {
 public:
  /// `began` is the wall time at which the process started.
  Leader(SolveCommand command, World& world, NamedPipes& pipes, double began)
      : Follower(world), command_(std::move(command)), pipes_(pipes), began_(began) {}

  int run() override;

 private:
  double elapsed() const;
  bool out_of_time() const { return command_.time_limit && elapsed() >= *command_.time_limit; }
  /// Whether even a proof is given up.
  bool must_end() const { return out_of_time() || ordered_to_end(); }
  uint32_t ranks() const { return world_.transport().size(); }

  /// These two give the reason if the run must end.
  std::optional<std::string> read();
  std::optional<std::string> share();
  void introduce();

  std::optional<std::string> interruption() override;
  void on_progress(const Progress& progress) override;
  void on_warning(const std::string& warning) override;
  void on_verdict(const Verdict& verdict) override;
  bool checkpoint_due() override;
  void on_checkpoint(const Checkpoint& checkpoint) override;
  bool on_proof(std::string_view steps) override;

  void print_answer(const Verdict& verdict);
  int finish(const RunResult& result);
  int exit_code(Status status) const;

  SolveCommand command_;
  NamedPipes& pipes_;
  double began_;
  ResultFiles files_{command_, pipes_};
  /// Whether the run is of use when nobody reads standard output.
  bool writes_files_ = false;
  MemoryLimit reading_limit_;
  Preparation prepared_;
  bool has_input_ = false;
  Background reader_;

  double shown_at_ = 0;
  uint64_t flips_shown_ = 0;
  double saved_at_ = 0;
  bool saving_failed_ = false;
  bool answered_ = false;
  /// A fault that leaves the run without an answer.
  std::string failure_;
};

}  // namespace posse
