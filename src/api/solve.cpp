#include <exception>

#include "api/cnf_access.hpp"
#include "base/clock.hpp"
#include "mpi/mpi_world.hpp"
#include "portfolio/rank.hpp"
#include "posse/mpi.hpp"

namespace posse {
namespace {

/// One call of `solve` on one rank. What is thrown is kept until all ranks have left the search.
class Call final : public Observer {
 public:
  Call(World& world, const Cnf& cnf, const SolveOptions& options)
      : world_(world), cnf_(cnf), options_(options) {}

  Solution run() {
    std::optional<Job> job;
    if (is_first()) attempt([&] { job = prepare(); });
    job = world_.share(std::move(job));
    Verdict verdict = Verdict::unknown(fault_, true);
    if (job) {
      Rank rank(*job, world_.transport(), *this, world_.host());
      rank.run();
      verdict = rank.result().verdict;
      if (is_first()) check(verdict);
    }
    verdict = world_.share(std::move(verdict));
    if (verdict.failed && thrown_) std::rethrow_exception(thrown_);
    if (verdict.failed) throw UserError(verdict.reason);

    Solution solution{verdict.status, {}, std::move(verdict.reason)};
    for (Var var = 0; var < verdict.model.size(); ++var)
      solution.model.push_back(Lit(var, verdict.model[var] != 0).dimacs());
    return solution;
  }

 private:
  static constexpr std::string_view kThrown = "a callback has thrown: ";

  bool is_first() const { return world_.transport().rank() == 0; }
  double elapsed() const { return wall_seconds() - began_; }

  template <class Action>
  void attempt(const Action& action) {
    try {
      if (!thrown_) action();
    } catch (const std::exception& error) {
      thrown_ = std::current_exception();
      fault_ = error.what();
    } catch (...) {
      thrown_ = std::current_exception();
    }
  }

  Job prepare() const {
    if (options_.time_limit && !(*options_.time_limit >= 0))
      throw UserError("the time limit must be 0 or more seconds");
    Settings settings;
    settings.portfolio = options_.portfolio;
    settings.seed = options_.seed;
    settings.deterministic = options_.deterministic;
    settings.memory_limit = options_.memory_limit.value_or(0);
    Job job = make_job(std::move(settings), CnfAccess::formula(cnf_));
    const Plan checked(job, world_.transport().size());
    return job;
  }

  void check(Verdict& verdict) const {
    verdict = checked(std::move(verdict), CnfAccess::formula(cnf_));
    verdict.failed = verdict.failed || verdict.reason.starts_with(kThrown);
    if (verdict.status == Status::Satisfiable)
      verdict.model.resize(static_cast<size_t>(cnf_.variables()));
  }

  std::optional<std::string> interruption() override {
    bool cancelled = false;
    if (options_.cancelled) attempt([&] { cancelled = options_.cancelled(); });
    if (thrown_) return std::string(kThrown) + fault_;
    if (cancelled) return "cancelled";
    if (is_first() && options_.time_limit && elapsed() >= *options_.time_limit)
      return Verdict::kOutOfTime;
    return std::nullopt;
  }

  void on_progress(const Progress& progress) override {
    constexpr double kInterval = 0.09;
    if (!options_.on_progress || elapsed() < next_progress_) return;
    next_progress_ = elapsed() + kInterval;
    attempt([&] { options_.on_progress({elapsed(), progress.best_falsified, progress.cover}); });
  }

  World& world_;
  const Cnf& cnf_;
  const SolveOptions& options_;
  double began_ = wall_seconds();
  double next_progress_ = 0;
  std::exception_ptr thrown_;
  std::string fault_;
};

}  // namespace

Solution solve(const Cnf& cnf, const SolveOptions& options) {
  return Call(*lone_world(), cnf, options).run();
}

Solution solve(MPI_Comm communicator, const Cnf& cnf, const SolveOptions& options) {
  return Call(*world_of(communicator), cnf, options).run();
}

}  // namespace posse
