#pragma once

#include "cnf/constraints.hpp"
#include "engine/question.hpp"
#include "exchange/checkpoint.hpp"
#include "planning/features.hpp"
#include "planning/settings.hpp"

namespace posse {

/// The place of a job in the sequence of a run's epochs.
struct Epoch {
  /// Unless it is set, all ranks search. Otherwise the first so many do, and the others wait.
  std::optional<uint32_t> ranks = {};
  /// Whether the formula is another than the input.
  bool is_simplified = false;
  /// Those of its variables that come after the input's.
  Var added_variables = 0;
  /// So many of its clauses, the last, are a Restriction.
  uint32_t restricting_clauses = 0;
  /// Whether an engine may end the epoch with one.
  bool may_restrict = false;
  /// Whether it is that of the last epoch, which all ranks still have.
  bool keeps_formula = false;
  /// Set if the proof goes on from saved steps: the variables that those define beyond the
  /// formula's.
  std::optional<Var> proof_variables = {};
  /// What rank 0 holds besides the job: the way back to the input's models, and often the input.
  uint64_t first_rank_bytes = 0;
  /// Whether the formula is simplified, and the engines that do better on the input search that.
  bool keeps_input = false;
  /// Whether a simplified formula can follow this one, as far as the earlier epochs tell.
  bool may_simplify = true;
};

/// All that the ranks need for one epoch. Rank 0 hands it to the others.
struct Job {
  /// Literals and variables together, of the largest formula that an engine may have.
  uint64_t formula_size() const {
    return std::max(formula.literals().size(), input.literals().size()) + formula.variables();
  }
  Var input_variables() const { return formula.variables() - epoch.added_variables; }
  /// Without a restriction. Its models serve as well, and a local search finds one sooner.
  Formula unrestricted() const { return formula.first(formula.size() - epoch.restricting_clauses); }
  /// Fills in the formulas that were not sent, since every rank had them in the `last` epoch.
  void complete_from(const Job& last) {
    if (epoch.keeps_formula) formula = last.formula;
    if (epoch.keeps_input && input.size() == 0)
      input = last.epoch.is_simplified ? last.input : last.formula;
  }

  Settings settings;
  /// Normalized.
  Formula formula;
  /// Measured only for `auto`. Under Epoch::keeps_input they are those of the input.
  Features features;
  /// Where the last epoch stopped.
  Handover start;
  Question question = {};
  /// Their encoding is part of the formula, or under Epoch::keeps_input of the input.
  Constraints constraints = {};
  Epoch epoch = {};
  /// Only under Epoch::keeps_input. Normalized.
  Formula input = {};
};

inline Job make_job(Settings settings, const Formula& input) {
  Job job{std::move(settings), normalized(input), {}, {}};
  if (job.settings.portfolio == "auto") job.features = Features(job.formula);
  return job;
}

}  // namespace posse
