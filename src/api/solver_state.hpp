// What a posse::Solver is on one rank: a Series, and the caller's side of its calls.
#pragma once

#include <atomic>

#include "api/callbacks.hpp"
#include "driver/series.hpp"
#include "posse/incremental.hpp"

namespace posse {

class __attribute__((visibility("hidden"))) Solver::State final : private Observer {
 public:
  /// Whether the other ranks make the calls too, and so are told each answer.
  enum class Others { Call, Serve };

  /// Collective. Bad options on rank 0 make all throw.
  State(std::unique_ptr<World> world, SolveOptions chosen, Others others);
  ~State() override;

  void add(Clause clause);
  void declare(Var variables);
  Status solve(std::span<const int> assumptions);
  /// On another rank than 0, under Others::Serve.
  void serve();
  /// Throws unless the last `solve` gave `status`.
  const Verdict& verdict(Status status, std::string_view wanted) const;
  CallerMemory& caller_memory() { return *caller_memory_; }

  SolveOptions options;
  std::vector<Lit> phases;
  std::atomic<bool> interrupted = false;
  size_t longest_heard = 0;
  std::function<void(std::span<const int>)> listener;
  /// For the translation of arguments.
  std::vector<Lit> literals;

 private:
  bool is_first() const { return world_->transport().rank() == 0; }
  Verdict lead(std::span<const int> assumptions);
  void pass_learned_on();
  std::optional<std::string> interruption() override;
  void on_progress(const Progress& progress) override;

  std::unique_ptr<World> world_;
  std::shared_ptr<CallerMemory> caller_memory_ = world_->host().caller;
  Others others_;
  std::optional<Series> series_;
  /// Whether rank 0 has ended the series.
  bool ended_ = false;
  std::optional<Verdict> verdict_;
  /// Of the call under way.
  std::optional<Callbacks> callbacks_;
  double began_ = 0;
};

}  // namespace posse
