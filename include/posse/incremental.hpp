#pragma once

// A solver that lives on between calls, and keeps what it has learned. Like the rest of the library
// it never exits, prints, installs a signal handler, or starts or ends MPI.

#include <mpi.h>

#include "posse/solver.hpp"

namespace posse {

/// One thread may use it at a time, but any may call `interrupt`. A literal that is 0 or too large,
/// or a call in the wrong state, throws a UserError and changes nothing.
class POSSE_API Solver {
 public:
  /// In this process. MPI need not be running. `options.time_limit` holds for each `solve`.
  explicit Solver(const SolveOptions& options = {});

  /// On all ranks of `communicator`. Each must construct it, call `solve` as often, and destroy it,
  /// and each gets the same answers. The options, clauses, assumptions and phases are those of
  /// rank 0, but `cancelled` is asked on every rank that searches.
  explicit Solver(MPI_Comm communicator, const SolveOptions& options = {});

  /// The same for a program that runs on rank 0 alone. Rank 0 calls `lead`. The others call
  /// `serve`, which returns when that solver is destroyed. They hear nothing of the easy queries.
  static Solver lead(MPI_Comm communicator, const SolveOptions& options = {});
  static void serve(MPI_Comm communicator);

  Solver(Solver&& other) noexcept;
  Solver& operator=(Solver&& other) noexcept;
  ~Solver();

  /// It stays for good. A variable needs no declaration.
  void add_clause(std::span<const int> literals);
  void add_clause(std::initializer_list<int> literals) {
    add_clause({literals.begin(), literals.size()});
  }
  void add(const Cnf& cnf);

  /// The next `solve` starts its searches with these literals true. That never changes an answer.
  void set_phases(std::span<const int> literals);
  void set_time_limit(std::optional<double> seconds);
  /// From now on, if this process's part of the host's memory holds no engine that can refute, it
  /// takes what it can get instead of giving up. A `memory_limit` among the options still holds.
  void soften_memory_limit();
  /// During each `solve`, `listener` gets the clauses of up to `longest` literals that rank 0's
  /// CDCL search learns. They follow from the added clauses. An empty function turns that off.
  void on_learned(size_t longest, std::function<void(std::span<const int>)> listener);

  /// Whether the clauses have a model in which the `assumptions` are true. These hold for this call
  /// alone. After Unknown, or after a callback has thrown, the solver can be used again.
  Status solve(std::span<const int> assumptions = {});
  Status solve(std::initializer_list<int> assumptions) {
    return solve({assumptions.begin(), assumptions.size()});
  }
  /// Makes the `solve` that is under way end as Unknown, or else the next.
  void interrupt();

  // These tell of the last `solve`, even after further clauses.

  /// After Satisfiable: whether `literal` is true. A variable that it has not met is false.
  bool value(int literal) const;
  /// After Satisfiable: the true literal of each variable, in order. The model has been checked
  /// against all clauses and the assumptions.
  std::vector<int> model() const;
  /// After Unsatisfiable: assumptions that cannot hold together. They need not be the fewest.
  std::vector<int> failed() const;
  /// After Unknown: why the search ended.
  std::string reason() const;

 private:
  class State;
  explicit Solver(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace posse
