// Queries about one growing formula, on a set of ranks that stay up between them.
//
// Rank 0 first tries each query alone. If that takes too long it sends the others the clauses that
// they lack, and all make an ordinary run on the formula with the assumptions as unit clauses. Only
// the residents (engine/resident.hpp) outlive that run. They never remove a model, and take only
// clauses that follow from the formula alone (runtime/assumed.hpp). All reasoning that removes
// models is in the other engines, and ends with the query that it was sound for.
#pragma once

#include "cnf/growing_formula.hpp"
#include "driver/solo.hpp"
#include "driver/totals.hpp"
#include "mpi/world.hpp"
#include "planning/solo_policy.hpp"

namespace posse {

class Series final : private Observer {
 public:
  /// `job` is what World::share gave, and has no formula. `observer` is asked for interruptions,
  /// and told of events, progress and warnings. Without `allows_threads` there is no second thread.
  Series(World& world, Job job, Observer& observer, bool allows_threads);

  // On rank 0.

  void add(Clause clause);
  void declare(Var variables) { formula_.declare(variables); }
  const ClauseList& clauses() const { return formula_.clauses(); }

  /// A model has been checked, and Unsatisfiable comes with a core.
  Verdict solve(std::span<const Lit> assumptions, std::span<const Lit> phases);

  using ModelSink = std::function<void(const PackedModels&)>;
  /// Straight after a satisfiable query: gives `sink` up to `most` checked models that differ on
  /// the variables `shown`, that query's first. The status is Unsatisfiable if there is no other.
  Verdict list(std::vector<Var> shown, uint64_t most, const ModelSink& sink);

  /// Makes `follow` return on the other ranks, with this or with nothing.
  void tell(Verdict verdict) { world_.announce(std::move(verdict)); }
  void end() { world_.announce(std::nullopt); }

  /// The solver of rank 0's own tries.
  Resident& first_resident() { return residents_[0]; }
  /// The work of all queries. Its verdict holds only the last one's winner and time.
  RunResult result() const;
  /// The queries that have woken the portfolio.
  uint64_t runs() const { return runs_; }

  // On the other ranks.

  /// Takes part in the runs, until rank 0 calls `tell` or `end`.
  std::optional<Verdict> follow();

  // On every rank.

  /// Frees the engines of the last run, which else happens when the next query comes.
  void rest() { loop_.reset(); }

 private:
  struct Listing {
    const ModelSink& sink;
    uint64_t wanted;
    bool overflowed = false;
  };

  Verdict search();
  std::optional<Verdict> search_alone();
  Verdict search_on_all_ranks();
  void take_part(Question question);
  bool answers_query(const Assignment& model);
  const Host& host();

  std::optional<std::string> interruption() override;
  void on_event(const std::string& event) override { observer_.on_event(event); }
  void on_progress(const Progress& progress) override { observer_.on_progress(progress); }
  void on_warning(const std::string& warning) override { observer_.on_warning(warning); }
  void on_models(PackedModels&& models) override;

  World& world_;
  Observer& observer_;
  bool allows_threads_;
  std::optional<Host> host_;
  Settings settings_;
  GrowingFormula formula_;
  Residents residents_{formula_.clauses()};
  /// That of the latest run.
  Job job_;
  uint64_t runs_ = 0;

  // On rank 0.
  std::optional<Solo> solo_;
  std::optional<MemoryLimit> solo_limit_;
  SoloPolicy policy_;
  Question question_;
  /// The clauses that the other ranks have.
  uint32_t sent_ = 0;
  /// Whether the formula is unsatisfiable whatever is assumed.
  bool refuted_ = false;
  /// That of the last run, until rank 0's solver is free to take it.
  std::optional<Cube> unshared_core_;
  std::optional<Listing> listing_;
  Totals totals_;

  std::optional<RankLoop> loop_;
};

}  // namespace posse
