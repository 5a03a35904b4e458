#include "driver/epochs.hpp"

#include <cassert>

#include "base/clock.hpp"
#include "exchange/adoption.hpp"
#include "snapshot/flat_view.hpp"

namespace posse {
namespace {

Var open_variables(const Formula& formula) {
  std::vector<uint8_t> is_open(formula.variables());
  for (const Lit lit : formula.literals()) is_open[lit.var()] = 1;
  for (const Clause clause : formula) {
    if (clause.size() == 1) is_open[clause[0].var()] = 0;
  }
  return static_cast<Var>(std::ranges::count(is_open, 1));
}

struct InputAssignment {
  uint32_t falsified;
  Assignment values;
};

/// `values` may be those of an engine that `keeps_input`, which are best as they are.
InputAssignment for_input(Assignment values, const Simplification& simplification,
                          const Formula& input, bool keeps_input) {
  Assignment extended = simplification.to_input(values);
  values.resize(extended.size());
  const uint32_t falsified = count_falsified(input, extended);
  if (keeps_input && falsified > 0) {
    if (const uint32_t unextended = count_falsified(input, values); unextended < falsified)
      return {unextended, std::move(values)};
  }
  return {falsified, std::move(extended)};
}

/// Gives the job of a simplified formula the `input` for the engines that do better on that.
void add_input(Job& job, const Job& input, const Simplification& simplification,
               const std::set<Approach>& given_up) {
  std::string& without = job.settings.without;
  for (const Approach approach : given_up)
    without.append(without.empty() ? "" : ",").append(name_of(approach));
  job.epoch.keeps_input = true;
  job.input = input.formula;
  job.constraints = input.constraints;
  // Only those engines offer assignments.
  for (Elite& elite : job.start.elites) {
    auto [falsified, values] = for_input(elite.unpack(), simplification, input.formula, true);
    values.resize(elite.variables);
    elite = Elite::pack(elite.origin, falsified, values);
  }
  std::ranges::stable_sort(job.start.elites, {}, &Elite::falsified);
}

}  // namespace

Epochs::Epochs(Job input, Setup setup, Observer& observer)
    : input_(std::move(input)),
      setup_(std::move(setup)),
      observer_(observer),
      scratch_(input_.settings.scratch_dir) {
  assert(input_.settings.checkpointing == (setup_.storage != nullptr));
  const bool resumes = setup_.resumed.has_value();
  if (resumes) value_ = *std::exchange(setup_.resumed, std::nullopt);
  make_job(resumes ? EpochStart::Reason::Resumed : EpochStart::Reason::First, setup_.ranks);
}

void Epochs::make_job(EpochStart::Reason reason, uint32_t ranks) {
  assert(ranks >= 1 && ranks <= setup_.ranks);
  const std::optional<Simplification>& simplification = value_.simplification;
  was_restricted_ = was_restricted_ || (simplification && simplification->restricting_clauses > 0);
  // The analyses gain by a restriction, so after one they stay with the others.
  keeps_input_ = simplification && !was_restricted_ && input_.settings.portfolio == "auto" &&
                 !input_.settings.series && input_.question.assumptions.empty();
  Job job = input_;
  if (simplification) {
    // The assumptions are among its clauses, and the constraints may name removed variables.
    job.formula = normalized(simplification->formula);
    job.constraints = Constraints();
    if (job.settings.portfolio == "auto" && !keeps_input_) job.features = Features(job.formula);
    job.question = {.phases = input_.question.phases, .last_model = input_.question.last_model};
    job.epoch.is_simplified = true;
    job.epoch.added_variables = static_cast<Var>(simplification->added.size());
    job.epoch.restricting_clauses = simplification->restricting_clauses;
    job.epoch.first_rank_bytes = (keeps_input_ ? 0 : FlatView(input_.formula).bytes()) +
                                 FlatView(simplification->removed).bytes();
  }
  job.start = state_for_epoch(value_);
  if (keeps_input_) add_input(job, input_, *simplification, given_up_);
  job.epoch.ranks = ranks;
  // If the formula is unchanged, the last try had no memory for a snapshot.
  job.epoch.may_simplify = !was_restricted_ && reason != EpochStart::Reason::Unchanged;
  // The next epoch would know the constraints only as clauses, and count by other clauses.
  job.epoch.may_restrict = setup_.wants_one_verdict && job.constraints.empty() &&
                           !job.settings.counting_falsifications &&
                           job.epoch.restricting_clauses == 0;
  if (index_ > 0) {
    job.epoch.keeps_formula =
        reason != EpochStart::Reason::Simplified && reason != EpochStart::Reason::Restricted;
    // The same seed would repeat the walks, and the user's phases undo those of the snapshot.
    job.settings.seed = combine(job.settings.seed, index_);
    job.question.phases.clear();
  }
  saved_proof_.reset();
  if (job.settings.proving && value_.proof) {
    job.epoch.proof_variables = value_.proof->variables - job.epoch.added_variables;
    const auto read = [this](uint64_t offset, size_t size) {
      // At a boundary all steps are read once, which may take minutes.
      if (index_ > 0 && !saved_proof_ && is_interrupted()) throw Cancelled();
      return storage().read_steps(offset, size);
    };
    saved_proof_.emplace(value_, input_.formula, read, storage().steps_name());
  }
  start_ = {.reason = reason,
            .ranks = ranks,
            .variables = simplification ? open_variables(job.formula) : job.formula.variables(),
            .clauses = job.formula.size(),
            .literals = job.formula.literals().size(),
            .work_seconds = totals_.continued({}).work_seconds};
  has_simplifier_ = has_simplifier(job, ranks);
  job_ = std::move(job);
}

std::optional<Job> Epochs::take_job() {
  if (job_ && job_->epoch.keeps_formula) job_->formula = {};
  if (job_ && index_ > 0) job_->input = {};
  return std::exchange(job_, std::nullopt);
}

Borrowed Epochs::begin(const Job& shared) {
  assert(!job_ && !checkpointer_ &&
         shared.epoch.is_simplified == value_.simplification.has_value());
  (value_.simplification ? value_.simplification->formula : input_.formula) = shared.formula;
  if (keeps_input_) input_.formula = shared.input;
  if (std::optional<Snapshot>& search = value_.state.search) {
    // A copy, which does not keep the old snapshot's block alive.
    ConstArray<Var> in_saved_steps = search->added.mapped(std::identity());
    search = shared.start.search.value();
    search->added = std::move(in_saved_steps);
  }
  if (setup_.policy || has_simplifier_ || setup_.storage != nullptr || shared.epoch.may_restrict)
    checkpointer_.emplace(value_, shared, start_.ranks, storage(), *this, setup_.allows_threads);
  next_scoring_ = 0;
  observer_.on_epoch(start_);
  return {.checkpointer = checkpointer_ ? &*checkpointer_ : nullptr,
          .saved_proof = saved_proof_ ? &*saved_proof_ : nullptr};
}

bool Epochs::ends_epoch(const Progress& progress) {
  std::optional<EpochChange> change;
  if (setup_.policy)
    change = setup_.policy(start_, progress);
  else if (has_simplifier_ && is_time_to_follow(start_, progress, input_.settings.proving))
    change = {.simplifies = true};
  if (!change) return false;
  change_ = *change;
  // Both are about the input's variables and clauses.
  if (input_.question.projection || input_.settings.counting_falsifications)
    change_.simplifies = false;
  return change_.simplifies || change_.ranks;
}

void Epochs::on_progress(const Progress& progress) {
  if (index_ == 0 && !value_.simplification) return observer_.on_progress(progress);
  Progress whole = totals_.continued(progress);
  if (value_.simplification) {
    constexpr Ticks kTicksPerLiteral = 400;  // so that scoring takes about a percent of the time
    if (progress.best_elite && progress.work_seconds >= next_scoring_) {
      note_best(*progress.best_elite);
      next_scoring_ = progress.work_seconds +
                      static_cast<double>(kTicksPerLiteral * input_.formula.literals().size()) /
                          kTicksPerSecond;
    }
    whole.best_falsified.reset();
  }
  if (best_)
    whole.best_falsified = std::min(best_->falsified, whole.best_falsified.value_or(UINT32_MAX));
  observer_.on_progress(whole);
}

void Epochs::note_best(const Elite& elite) {
  if (!value_.simplification) return keep_better(best_, elite);
  const auto [falsified, values] =
      for_input(elite.unpack(), *value_.simplification, input_.formula, keeps_input_);
  keep_better(best_, Elite::pack(elite.origin, falsified, values));
}

void Epochs::on_verdict(const Verdict& verdict) {
  if (verdict.end == Verdict::End::OfEpoch) return;
  verdict_ = verdict;
  if (verdict_.reached_at == 0) verdict_.reached_at = unix_seconds();
  if (verdict.status == Status::Satisfiable && value_.simplification) {
    verdict_.model =
        for_input(verdict.model, *value_.simplification, input_.formula, keeps_input_).values;
  }
  observer_.on_verdict(verdict_);
}

void Epochs::end(RunResult result) {
  if (result.ranks.best) note_best(*result.ranks.best);
  // That one may have come first only because it was scored by the smaller formula.
  if (keeps_input_ && result.progress.best_elite) note_best(*result.progress.best_elite);
  latest_ = std::move(result);
  given_up_.insert(latest_.progress.given_up.begin(), latest_.progress.given_up.end());
  if (index_ > 0 || latest_.verdict.end == Verdict::End::OfEpoch) {
    for (MixChange mix : latest_.progress.mixes) {
      mix.seconds += totals_.continued({}).work_seconds;
      mixes_.push_back(mix);
    }
    totals_.begin_query();
    totals_.add_run(latest_, false);
  }
}

void Epochs::prepare_next() {
  assert(latest_.verdict.end == Verdict::End::OfEpoch);
  ++index_;
  const double began = cpu_seconds();
  const std::optional<Restriction> restriction = checkpointer_->take_restriction();
  value_ = checkpointer_->take_value();
  const std::string fault = checkpointer_->last_fault();
  checkpointer_.reset();
  if (value_.proof && !fault.empty() && !lose_proof(fault)) return;
  try {
    const Clause assumptions = value_.simplification ? Clause() : input_.question.assumptions;
    const EpochChange change = std::exchange(change_, {});
    const uint32_t ranks = change.ranks.value_or(start_.ranks);
    using enum EpochStart::Reason;
    if (restriction) {
      // Then it is a restriction of the input, and what is known of the other formula is void.
      if (keeps_input_) value_ = {.proof = value_.proof};
      adopt_restriction(value_, input_.formula, *restriction);
      make_job(Restricted, ranks);
    } else if (change.simplifies && adopt_snapshot(value_, assumptions)) {
      make_job(Simplified, ranks);
    } else {
      make_job(ranks == start_.ranks ? Unchanged : Resized, ranks);
    }
    totals_.add_pause(cpu_seconds() - began, setup_seconds(start_.literals));
  } catch (const Cancelled&) {
    assert(!verdict_.reason.empty());
  } catch (const std::bad_alloc&) {
    on_verdict(Verdict::unknown(Verdict::kOutOfMemory));
  } catch (const UserError& error) {
    on_verdict(Verdict::unknown(error.what(), true));
  }
}

/// A checkpoint file still has the proof up to its last save, which a run that went on would lose.
bool Epochs::lose_proof(const std::string& fault) {
  if (input_.settings.checkpointing) {
    on_verdict(Verdict::unknown(fault, true));
    return false;
  }
  warn_once(fault + kWithoutProof);
  proof_fault_ = fault;
  input_.settings.proving = input_.settings.lrat = false;
  value_.proof.reset();
  return true;
}

bool Epochs::is_interrupted() {
  const std::optional<std::string> reason = interruption();
  if (reason) on_verdict(Verdict::unknown(*reason));
  return reason.has_value();
}

RunResult Epochs::take_result() {
  assert(verdict_.end != Verdict::End::OfEpoch);
  RunResult result = std::move(latest_);
  if (index_ > 0) {
    RunResult sum = totals_.result(totals_.credit());
    verdict_.winner = sum.verdict.winner;
    result.ranks = std::move(sum.ranks);
    result.progress = std::move(sum.progress);
    result.progress.mixes = std::move(mixes_);
  }
  if (verdict_.status == Status::Unsatisfiable && !proof_fault_.empty())
    result.proof_fault = proof_fault_;
  result.verdict = std::move(verdict_);
  result.ranks.best = std::move(best_);
  return result;
}

}  // namespace posse
