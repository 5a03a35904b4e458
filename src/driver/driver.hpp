#pragma once

// One formula's life on a set of ranks: load it, search it in one epoch or more, check the answer,
// write the proof and the checkpoints. The program and the library are two clients of this.
// Queries, assumptions and lists of models go through a Series.

#include "base/background.hpp"
#include "driver/checkpoint_files.hpp"
#include "driver/parts_folder.hpp"
#include "driver/script.hpp"
#include "proof/lrat/writer.hpp"

namespace posse {

class Driver final : private Observer {
 public:
  enum class Reading {
    OnThisThread,
    /// So that the run can end meanwhile, which leaves that thread behind. It is held to the
    /// memory limit.
    OnSecondThread,
  };

  struct EpochEntry {
    double seconds;
    EpochStart start;
  };
  struct Resumption {
    /// Of the checkpoint, for people.
    std::string summary;
    bool has_answer;
  };

  /// `began` is the wall time from which the time limit counts.
  Driver(World& world, Client& client, double began)
      : world_(world), client_(client), began_(began) {}

  /// On rank 0, before `solve`. Throws a UserError for bad input or options.
  void load(Request request, std::function<Input()> read, Reading reading);
  /// Collective. If rank 0 has loaded nothing, all return at once. The result is whole on rank 0,
  /// and its model has been checked and lists every variable that occurs.
  const RunResult& solve();
  /// In its place, on another rank that has taken the job from the world itself.
  void follow(Job job) { search(std::move(job)); }

  // On rank 0.

  /// Null until the formula has been loaded.
  const Problem* problem() const { return loaded_ ? &problem_ : nullptr; }
  /// The clauses that the best assignment leaves false, once the formula has been loaded.
  std::optional<uint32_t> best_falsified() const;
  /// Set if the formula has been loaded, and the run begins from a checkpoint.
  const Resumption* resumption() const { return loaded_ && resumption_ ? &*resumption_ : nullptr; }
  const std::vector<EpochEntry>& epochs() const { return epoch_entries_; }
  bool proof_written() const { return proof_written_; }
  double elapsed() const;
  const RunResult& result() const { return result_; }
  /// Null unless the problem was a series.
  const ScriptResult* script() const { return script_ ? &*script_ : nullptr; }

 private:
  bool is_first() const { return world_.transport().rank() == 0; }
  bool out_of_time() const { return request_.time_limit && elapsed() >= *request_.time_limit; }
  void prepare(Request request, std::function<Input()> read, Reading reading);
  /// False if the run was interrupted meanwhile.
  bool lock_checkpoint();
  void make_epochs();
  /// The reason, if the run must end before `task` does.
  std::optional<std::string> run_aside(std::function<void()> task);
  void warn_of_proof(const Plan& plan);
  std::optional<Job> share();
  void search(Job job);
  void solve_series(Job job);
  std::optional<std::string> reason_to_drop_proof();
  std::string fate_of_unwritten_proof() const;
  void open_proof();
  std::string_view as_lrat(std::string_view steps);
  void finish_files();
  void retire_proof();
  /// Tells the client if `action` fails, and returns whether it went well.
  bool write(const std::string& path, const std::function<void()>& action);

  std::optional<std::string> interruption() override;
  void on_event(const std::string& event) override { client_.on_event(event); }
  void on_epoch(const EpochStart& epoch) override;
  void on_progress(const Progress& progress) override { client_.on_progress(progress); }
  void on_warning(const std::string& warning) override { client_.on_warning(warning); }
  void on_verdict(const Verdict& verdict) override;
  bool checkpoint_due() override;
  void on_save_ended(const Checkpoint& checkpoint, const std::string& fault) override;
  bool on_proof(std::string_view steps) override;

  World& world_;
  Client& client_;
  double began_;
  Request request_;
  bool allows_threads_ = false;
  MemoryLimit reading_limit_;
  Problem problem_;
  std::optional<CheckpointFiles> files_;
  std::optional<Resumption> resumption_;
  std::optional<Epochs> epochs_;
  bool loaded_ = false;
  Background reader_;

  std::optional<EpochLoop> loop_;
  std::vector<EpochEntry> epoch_entries_;
  std::optional<Series> series_;
  std::optional<ScriptResult> script_;
  RunResult result_;

  std::unique_ptr<OutputFile> proof_;  // or the manifest of its parts
  std::optional<PartsFolder> parts_;
  std::optional<LratWriter> lrat_;
  MemoryLimit joining_limit_;
  bool proof_written_ = false;
  bool told_of_proof_ = false;

  double saved_at_ = 0;
  bool refutation_saved_ = false;
  /// Whether the run had no checkpoint until UNSAT. It then leaves none beside its proof.
  bool saves_only_for_proof_ = false;
  /// Why the last checkpoint was not saved. A later success makes up for it.
  std::string checkpoint_fault_;
};

/// The winning engine's report, unless the answer is unknown or took no engine.
const EngineReport* winner_of(const RunResult& result);

}  // namespace posse
