#include "check/parts/stretch_checker.hpp"

#include <fmt/format.h>

namespace posse {

StretchChecker::StretchChecker(const Formula& formula, const Manifest& manifest, Ledger& ledger,
                               std::function<void()> attend)
    : formula_(formula),
      manifest_(manifest),
      ledger_(ledger),
      attend_(std::move(attend)),
      checker_(formula.variables()) {
  ClauseRenumbering numbers(formula.variables());
  std::vector<Lit> unused;
  for (uint32_t i = 0; i < formula.size(); ++i) {
    if (numbers.translate(formula[i], unused)) premises_.push_back(i);
  }
}

void StretchChecker::check(uint32_t part, uint64_t begin, uint64_t end) {
  constexpr size_t kReadAtOnce = size_t{1} << 18;
  checker_.remove_all();
  exported_variables_ = {};
  PartReader reader(manifest_, part, kReadAtOnce, attend_);
  try {
    while (reader.offset() < begin && reader.next(step_, false)) apply();
    while (reader.offset() < end && reader.next(step_)) check_step({reader.round(), part});
  } catch (const WrongStep& wrong) {
    reader.fail(wrong.cause);
  }
  // The ranks that share a part must have seen the same bytes.
  reader.finish();
}

void StretchChecker::apply() {
  using enum PartStep::Kind;
  switch (step_.kind) {
    case Premise:
      if (step_.source >= premises_.size()) throw WrongStep{"the formula has no such premise"};
      return checker_.assume(step_.id, formula_[premises_[step_.source]]);
    case Import:
    case Addition:
      return checker_.assume(step_.id, step_.clause);
    case Export:
      step_.clause = checker_.literals_of(step_.id);
      for (const Lit lit : step_.clause) {
        if (lit.var() >= formula_.variables()) exported_variables_.insert(lit.var());
      }
      return;
    case Deletion:
      for (const int64_t id : step_.ids) checker_.remove(id);
  }
}

void StretchChecker::check_step(Ledger::Moment now) {
  using enum PartStep::Kind;
  if (step_.kind == Addition) {
    if (checker_.add(step_.id, step_.clause, step_.ids)) check_pivot(now);
    ++additions_;
    refuted_ = refuted_ || step_.clause.empty();
  } else {
    apply();
  }
  if (step_.kind == Export) ledger_.note_export(now, step_.clause);
  if (step_.kind == Import) ledger_.note_import(now, step_.source, step_.clause);
  if (step_.kind != Addition && step_.kind != Import) return;
  for (const Lit lit : step_.clause) {
    if (lit.var() >= formula_.variables()) ledger_.note_variable(now, lit.var());
  }
}

/// The step has been held against this part's live clauses, so no other clause may have its pivot:
/// none of the formula, none that is on its way to another part, and none of another part.
void StretchChecker::check_pivot(Ledger::Moment now) {
  const Var var = step_.clause[0].var();
  if (var < formula_.variables() || exported_variables_.contains(var)) {
    throw WrongStep{fmt::format(
        "clause {} does not follow: its hints reach no conflict, and it cannot be RAT on variable "
        "{}, which {}",
        step_.id, var + 1, var < formula_.variables() ? "is the formula's" : "has been exported")};
  }
  ledger_.note_pivot(now, var);
}

}  // namespace posse
