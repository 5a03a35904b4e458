#pragma once

// Posse as a library. It never exits, prints, installs a signal handler, or starts or ends MPI.
// Faults in the input or the options are thrown as UserError.

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "posse/error.hpp"
#include "posse/status.hpp"

namespace posse {

/// A formula in conjunctive normal form. Literals are as in DIMACS: 3 is the third variable, and
/// -3 its negation.
class POSSE_API Cnf {
 public:
  /// Reads a DIMACS file, plain or compressed.
  static Cnf read(const std::string& path);

  void add_clause(std::span<const int> literals);
  void add_clause(std::initializer_list<int> literals) {
    add_clause({literals.begin(), literals.size()});
  }

  /// The highest variable that was declared or used.
  int variables() const;
  size_t clauses() const;
  /// What the reader remarked on.
  std::vector<std::string> warnings() const;

 private:
  friend struct CnfAccess;
  struct Data;
  std::shared_ptr<Data> data_;  // copies share it until one of them changes
};

struct SolveProgress {
  double seconds = 0;
  /// The fewest clauses that an assignment has left false, once there is one.
  std::optional<uint32_t> best_falsified;
  /// The share of the search tree that is refuted, from 0 to 1.
  double refuted = 0;
};

struct SolveOptions {
  /// `auto`, `classic`, or a list of engines such as "walksat:noise=0.4,cdcl*3".
  std::string portfolio = "auto";
  uint64_t seed = 1;
  /// The same formula, seed, options and rank count then give the same answer.
  bool deterministic = false;
  /// In seconds.
  std::optional<double> time_limit;
  /// In bytes, for the whole process. By default Posse may take what the caller has left of the
  /// process's part of the host's memory.
  std::optional<uint64_t> memory_limit;

  // Both are called on the caller's thread. What they throw ends the search and is passed on.

  /// Asked every few milliseconds. True ends the search as unknown.
  std::function<bool()> cancelled = {};
  /// Called about ten times a second.
  std::function<void(const SolveProgress&)> on_progress = {};
};

struct Solution {
  Status status = Status::Unknown;
  /// For Satisfiable: the true literal of each variable, in order. It has been checked.
  std::vector<int> model;
  /// For Unknown: why the search ended.
  std::string reason;
};

/// Solves in this process, whose engines take turns on one core. MPI need not be running.
POSSE_API Solution solve(const Cnf& cnf, const SolveOptions& options = {});

}  // namespace posse
