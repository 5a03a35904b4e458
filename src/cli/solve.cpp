#include "cli/solve.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "base/clock.hpp"
#include "base/error.hpp"
#include "cli/csv.hpp"
#include "cli/log.hpp"
#include "cli/output.hpp"
#include "cli/plan_text.hpp"
#include "cli/report.hpp"
#include "cli/signals.hpp"
#include "cnf/answer.hpp"

namespace posse {
namespace {

struct Interrupted {
  std::string reason;
};

class Follower : public Observer {
 public:
  std::optional<std::string> interruption() override { return caught_signal(); }
  void on_event(const std::string& event) override { log.detail(event); }

  Log log;
};

class Leader final : public Follower {
 public:
  Leader(const SolveCommand& command, World& world, double began)
      : command_(command), world_(world), began_(began) {}

  int run() {
    check_launch(ranks());
    check_outputs();
    log.to_console(command_.verbosity);
    if (!command_.settings.log_dir.empty()) log.to_file(command_.settings.log_dir, 0);
    try {
      input_ = read_input(command_.input, [this] {
        if (auto reason = interruption()) throw Interrupted{std::move(*reason)};
      });
    } catch (const Interrupted& interrupted) {
      RunResult result;
      result.verdict = Verdict::unknown(interrupted.reason + " while reading");
      on_verdict(result.verdict);
      return finish(result);
    }
    Job job{command_.settings, normalized(input_->formula)};
    introduce(job);
    const bool unchanged = job.formula.literals().data() == input_->formula.literals().data();
    job = world_.share(std::move(job)).value();
    if (unchanged) input_->formula = job.formula;  // one copy on this host, not two
    Rank rank(job, world_.transport(), *this);
    rank.run();
    return finish(rank.result());
  }

 private:
  double elapsed() const { return wall_seconds() - began_; }
  uint32_t ranks() const { return world_.transport().size(); }

  void check_outputs() const {
    for (const std::string& path : {command_.json_path, command_.output_path, command_.best_path,
                                    command_.trace_path, command_.falsifications_path}) {
      if (path.empty()) continue;
      std::error_code missing;
      if (std::filesystem::equivalent(path, command_.input.path, missing)) {
        throw UserError(path + ": this output would replace the input");
      }
      check_writable(path);
    }
  }

  void introduce(const Job& job) {
    const Plan plan(job.settings, job.formula, ranks());
    log.info(fmt::format("posse {}: portfolio {} on {} rank{}, seed {}", POSSE_VERSION,
                         job.settings.portfolio, ranks(), ranks() == 1 ? "" : "s",
                         job.settings.seed));
    log.info(fmt::format("{}: {} variables, {} clauses, read after {:.2f} s", command_.input.path,
                         input_->variables, input_->formula.size(), elapsed()));
    if (command_.verbosity <= 0) return;
    for (const std::string& line : plan_lines(plan, ranks())) log.detail(line);
  }

  std::optional<std::string> interruption() override {
    if (command_.time_limit && elapsed() >= *command_.time_limit) return "time limit reached";
    return caught_signal();
  }

  void on_progress(const Progress& progress, const Cover& /*cover*/) override {
    const double now = elapsed();
    if (now < shown_at_ + std::clamp(now / 5, 0.5, 60.0)) return;
    const double rate = static_cast<double>(progress.flips - flips_shown_) / (now - shown_at_);
    log.info(fmt::format(
        "{:7.1f} s  best {} falsified  {:.2f} M flips/s  {} subtrees refuted ({:.0f}%)  {} clauses "
        "shared",
        now, progress.best_falsified ? std::to_string(*progress.best_falsified) : "-", rate / 1e6,
        progress.subtrees_refuted, 100 * progress.cover, progress.clauses_shared));
    shown_at_ = now;
    flips_shown_ = progress.flips;
  }

  /// The answer goes out before the other ranks report, and before any file is written.
  /// A fault is kept for `finish`, so that the ranks still end in order.
  void on_verdict(const Verdict& verdict) override {
    const bool satisfiable = verdict.status == Status::Satisfiable;
    if (verdict.failed) {
      fault_ = "internal error: " + verdict.reason;
    } else if (satisfiable && (verdict.model.size() != input_->formula.variables() ||
                               count_falsified(input_->formula, verdict.model) > 0)) {
      fault_ = fmt::format("internal error: the model from rank {} does not satisfy the input",
                           verdict.winner.rank);
    } else {
      const std::string status = status_line(verdict.status);
      const bool wanted = command_.print_model || !command_.output_path.empty();
      answer_ =
          status + (satisfiable && wanted ? value_lines(verdict.model, input_->variables) : "");
      try {
        print(command_.print_model ? answer_ : status);
      } catch (const UserError& error) {
        fault_ = error.what();
      }
    }
  }

  int finish(const RunResult& result) {
    if (answer_.empty()) throw UserError(fault_);
    const Verdict& verdict = result.verdict;
    RunSummary summary{command_, input_ ? &*input_ : nullptr, result, ranks(), elapsed(), {}};
    const Assignment best = best_assignment(result);
    if (input_) summary.best_falsified = count_falsified(input_->formula, best);
    if (const EngineReport* winner = winner_of(result)) {
      log.info(fmt::format("{} on rank {} won after {:.2f} s", winner->name, winner->id.rank,
                           summary.seconds));
    } else {
      log.info(fmt::format("{} after {:.2f} s", verdict.reason, summary.seconds));
      if (input_)
        log.info(
            fmt::format("the best assignment leaves {} clauses false", *summary.best_falsified));
    }
    save(command_.output_path, [&] { return answer_; });
    save(command_.json_path, [&] { return json_report(summary); });
    save(command_.trace_path, [&] { return trace_csv(result.ranks.engines); });
    if (input_) {
      save(command_.falsifications_path, [&] {
        return falsifications_csv(normalized(input_->formula), result.ranks.falsifications);
      });
      save(command_.best_path, [&] {
        return fmt::format("c falsified clauses: {}\n", *summary.best_falsified) +
               value_lines(best, input_->variables);
      });
    }
    if (!fault_.empty()) throw UserError(fault_);
    return exit_code(verdict.status);
  }

  Assignment best_assignment(const RunResult& result) const {
    if (result.verdict.status == Status::Satisfiable) return result.verdict.model;
    if (result.ranks.best) return result.ranks.best->unpack();
    return Assignment(input_ ? input_->formula.variables() : 0);
  }

  /// One file that cannot be written does not keep the others from being tried.
  template <class Text>
  void save(const std::string& path, const Text& text) {
    try {
      if (!path.empty()) write_file(path, text());
    } catch (const UserError& error) {
      if (fault_.empty()) fault_ = error.what();
    }
  }

  int exit_code(Status status) const {
    const bool competition = command_.exit_codes == ExitCodes::Competition ||
                             (command_.exit_codes == ExitCodes::Auto && !started_by_launcher());
    if (!competition || status == Status::Unknown) return 0;
    return status == Status::Satisfiable ? 10 : 20;
  }

  const SolveCommand& command_;
  World& world_;
  double began_;
  std::optional<Input> input_;
  double shown_at_ = 0;
  uint64_t flips_shown_ = 0;
  std::string answer_;
  std::string fault_;
};

}  // namespace

int lead(const SolveCommand& command, World& world, double began) {
  return Leader(command, world, began).run();
}

void follow(World& world) {
  const std::optional<Job> job = world.share(std::nullopt);
  if (!job) return;
  Follower follower;
  try {
    if (!job->settings.log_dir.empty())
      follower.log.to_file(job->settings.log_dir, world.transport().rank());
  } catch (const UserError& error) {
    print_warning(error.what());  // rank 0 could write there, so this is a matter of one host
  }
  Rank(*job, world.transport(), follower).run();
}

}  // namespace posse
