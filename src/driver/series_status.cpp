#include "driver/series_status.hpp"

#include <cassert>

namespace posse {
namespace {

/// Of the unknown ones the first counts, since a limit leaves the later ones no time.
bool outweighs(Status later, Status earlier) {
  return later == Status::Satisfiable || earlier == Status::Unsatisfiable;
}

}  // namespace

void SeriesStatus::add(Verdict verdict, bool has_new_clauses) {
  assert(!verdict.failed && !latest_.verdict.failed);
  // Once the clauses alone are refuted, no engine is asked any more.
  const bool was_refuted = latest_.verdict.core && latest_.verdict.core->empty();
  Totals::Credit credit = was_refuted ? latest_.credit : series_.credit();
  const Status standing = (decisive_ ? *decisive_ : latest_).verdict.status;
  if (!std::exchange(has_replies_, true) || has_new_clauses || outweighs(verdict.status, standing))
    decisive_.reset();
  else if (!decisive_)
    decisive_ = std::move(latest_);
  latest_ = {std::move(verdict), std::move(credit)};
}

void SeriesStatus::end_with(Verdict verdict) {
  // The search that the same limit has ended has the best assignment.
  Reply& standing = decisive_ ? *decisive_ : latest_;
  Totals::Credit credit =
      standing.verdict.status == Status::Unknown ? std::move(standing.credit) : Totals::Credit();
  latest_ = {std::move(verdict), std::move(credit)};
  decisive_.reset();
}

RunResult SeriesStatus::conclude(bool clauses_follow) && {
  auto& [verdict, credit] = decisive_ && !clauses_follow ? *decisive_ : latest_;
  RunResult result = series_.result(std::move(credit));
  verdict.reached_at = result.verdict.reached_at;
  verdict.winner = result.verdict.winner;
  result.verdict = std::move(verdict);
  return result;
}

}  // namespace posse
