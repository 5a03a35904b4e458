#pragma once

// `solve` with all that the program has besides the answer: a proof, checkpoints and statistics.

#include <map>

#include "posse/solver.hpp"

namespace posse {

/// `Binary` and `Text` are DRAT.
/// With Parts, the proof's path is a folder, as for `--proof-parts`.
enum class ProofFormat { Binary, Text, Lrat, LratText, Parts };

/// The files are on rank 0's host. One whose name ends in .gz, .xz, .zst or .bz2 is compressed.
struct RunOptions : SolveOptions {
  /// Where the proof goes if the formula is unsatisfiable; empty for none.
  std::string proof_path = {};
  ProofFormat proof_format = ProofFormat::Binary;
  /// Where each rank keeps its part of the proof meanwhile. By default TMPDIR, or else /var/tmp.
  std::string scratch_dir = {};
  /// The run resumes from this file if it exists, and saves to it; empty for none.
  std::string checkpoint_path = {};
  /// Seconds between saves. A run that ends as unknown always saves.
  double checkpoint_interval = 60;
  /// Bytes for all ranks of a host together. By default what Slurm, the control group or the host
  /// gives. Ranks whose engines do not fit run light ones, or none.
  std::optional<uint64_t> host_memory = {};
};

struct EngineStatistics {
  int rank = 0;
  std::string name = {};
  /// Whether the answer is this engine's.
  bool won = false;
  /// Of CPU time.
  double seconds = 0;
  /// Named as in the JSON report: "flips", "conflicts", "cdcl.decisions" and so on.
  std::map<std::string, uint64_t> counters = {};
};

struct Statistics {
  /// Of wall time.
  double seconds = 0;
  /// The clauses that the best assignment leaves false.
  uint32_t best_falsified = 0;
  uint64_t rounds = 0;
  uint64_t clauses_shared = 0;
  uint64_t subtrees_refuted = 0;
  std::vector<EngineStatistics> engines = {};
};

/// Every rank gets the Solution, and rank 0 alone the rest.
struct RunReport : Solution {
  Statistics statistics = {};
  /// Whether the run began from a checkpoint.
  bool resumed = false;
  /// Whether a whole proof is at `proof_path`.
  bool proof_written = false;
  /// Why the proof or the last checkpoint could not be written; empty if nothing failed. The answer
  /// stands. A path that is seen to be bad before the search is thrown as a UserError.
  std::string file_error = {};
  std::vector<std::string> warnings = {};
};

/// Solves in this process. MPI need not be running.
POSSE_API RunReport run(const Cnf& cnf, const RunOptions& options);

}  // namespace posse
