// Queries about one growing formula, on a set of ranks that stay up between them.
//
// Rank 0 first tries each query alone. If that takes too long it sends the others the clauses that
// they lack, and all make an ordinary run on the formula with the assumptions as unit clauses. Only
// the residents (session/resident.hpp) outlive that run. They never remove a model, and take only
// clauses that follow from the formula alone (runtime/assumed.hpp). All reasoning that removes
// models is in the other engines, and ends with the query that it was sound for.
#pragma once

#include "cnf/growing_formula.hpp"
#include "driver/epoch_loop.hpp"
#include "driver/solo.hpp"
#include "planning/solo_policy.hpp"

namespace posse {

class Series final : private Observer {
 public:
  /// `job` is what World::share gave, and has no formula. `observer` is asked for interruptions,
  /// and told of events, progress and warnings. Without `allows_threads` there is no second thread.
  /// On rank 0, `epoch_policy` is that of each run.
  Series(World& world, Job job, Observer& observer, bool allows_threads,
         EpochPolicy epoch_policy = {});

  // On rank 0.

  void add(Clause clause);
  void declare(Var variables) { formula_.declare(variables); }
  Var variables() const { return formula_.variables(); }
  const ClauseList& clauses() const { return formula_.clauses(); }
  const Constraints& constraints() const { return constraints_; }

  /// A model has been checked, and Unsatisfiable comes with a core. Assumed variables beyond those
  /// of the formula take no part in the search, and a model has those that are below `reach`.
  Verdict solve(std::span<const Lit> assumptions, std::span<const Lit> phases,
                Var reach = UINT32_MAX);

  /// Returns whether it wants more.
  using ModelSink = std::function<bool(const PackedModels&)>;
  /// Straight after a satisfiable query: gives `sink` checked models that differ on the formula's
  /// variables `shown`, that query's first. The verdict is at the End::OfList if it has had them
  /// all.
  Verdict list(std::vector<Var> shown, const ModelSink& sink);
  /// For long work outside a search.
  std::optional<std::string> reason_to_stop() { return observer_.interruption(); }

  /// Makes `follow` return on the other ranks, with this or with nothing.
  void tell(Verdict verdict) { world_.announce(std::move(verdict)); }
  void end() { world_.announce(std::nullopt); }

  /// The solver of rank 0's own tries.
  Resident& first_resident() { return residents_[0]; }
  /// The winner and the best assignment of the last query.
  Totals::Credit credit() const { return totals_.credit(solo_->report()); }
  /// The work of all queries. Its verdict holds only the winner of `deciding`, and the last time.
  RunResult result(Totals::Credit deciding = {}) const {
    return totals_.result(std::move(deciding), solo_->report());
  }
  /// The queries that have woken the portfolio.
  uint64_t runs() const { return runs_; }

  // On the other ranks.

  /// Takes part in the runs, until rank 0 calls `tell` or `end`.
  std::optional<Verdict> follow();

  // On every rank.

  /// Frees the engines of the last run, which else happens when the next query comes.
  void rest() {
    loop_.reset();
    epochs_.reset();
  }

 private:
  struct Listing {
    const ModelSink& sink;
    bool wants_more;
  };

  Verdict search(std::span<const Lit> beyond);
  std::optional<Verdict> search_alone();
  Verdict search_on_all_ranks();
  /// Of the verdict of a run.
  void narrow_core(Verdict& verdict);
  /// False if memory is short.
  bool extend(Assignment& model, std::span<const Lit> beyond, Var reach);
  const MemoryLimit& solo_limit();
  Job job_for(Question question);
  bool answers_query(const Assignment& model);
  const Host& host();

  std::optional<std::string> interruption() override;
  void on_event(const std::string& event) override { observer_.on_event(event); }
  void on_epoch(const EpochStart& epoch) override;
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
  Constraints constraints_;
  uint64_t runs_ = 0;

  // On rank 0.
  std::optional<Solo> solo_;
  std::optional<MemoryLimit> solo_limit_;
  SoloPolicy policy_;
  Question question_;
  /// The variables up to the highest that was ever assumed.
  Var assumed_variables_ = 0;
  /// The clauses that the other ranks have.
  uint32_t sent_ = 0;
  /// Whether the formula is unsatisfiable whatever is assumed.
  bool refuted_ = false;
  /// That of the last run, until rank 0's solver is free to take it.
  std::optional<Cube> unshared_core_;
  std::optional<Listing> listing_;
  Totals totals_;
  EpochPolicy epoch_policy_;
  /// Whether the last epoch was not the first of its run.
  bool has_passed_boundary_ = false;
  /// Of the latest run.
  double work_seconds_ = 0;
  std::optional<Epochs> epochs_;

  std::optional<EpochLoop> loop_;
};

}  // namespace posse
