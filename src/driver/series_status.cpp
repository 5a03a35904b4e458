#include "driver/series_status.hpp"

#include <algorithm>
#include <cassert>

namespace posse {
namespace {

/// Of the unknown ones the first counts, since a limit leaves the later ones no time.
bool outweighs(Status later, Status earlier) {
  return later == Status::Satisfiable || earlier == Status::Unsatisfiable;
}

}  // namespace

void SeriesStatus::add(Verdict verdict, bool has_new_clauses, bool has_woken) {
  assert(!verdict.failed && !latest_.verdict.failed);
  // Once the clauses alone are refuted, no engine is asked any more.
  const bool was_refuted = latest_.verdict.core && latest_.verdict.core->empty();
  Credit credit = was_refuted ? latest_.credit : latest_credit(has_woken);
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
  Credit credit =
      standing.verdict.status == Status::Unknown ? std::move(standing.credit) : Credit();
  latest_ = {std::move(verdict), std::move(credit)};
  decisive_.reset();
}

RunResult SeriesStatus::conclude(bool clauses_follow) && {
  auto& [verdict, credit] = decisive_ && !clauses_follow ? *decisive_ : latest_;
  RunResult result = series_.result();
  verdict.reached_at = result.verdict.reached_at;
  verdict.winner = {EngineId::kEarlierRun, 0};  // the id of no engine
  for (const EngineReport& engine : result.ranks.engines) {
    if (credit.winner && std::get<0>(*credit.winner) == engine.id.rank &&
        credit.winner == key_of(engine, result))
      verdict.winner = engine.id;
  }
  result.verdict = std::move(verdict);
  result.ranks.best = std::move(credit.best);
  return result;
}

SeriesStatus::Key SeriesStatus::key_of(const EngineReport& engine, const RunResult& totals) {
  const auto is_before = [&](const EngineReport& other) {
    return other.id.rank == engine.id.rank && other.name == engine.name && other.id < engine.id;
  };
  return {engine.id.rank, engine.name,
          static_cast<size_t>(std::ranges::count_if(totals.ranks.engines, is_before))};
}

SeriesStatus::Credit SeriesStatus::latest_credit(bool has_woken) {
  if (!has_woken && solo_credit_) return *solo_credit_;
  RunResult totals = series_.result();
  Credit credit{std::nullopt, std::move(totals.ranks.best)};
  for (const EngineReport& engine : totals.ranks.engines) {
    if (engine.id == totals.verdict.winner) credit.winner = key_of(engine, totals);
  }
  if (!has_woken) solo_credit_ = credit;
  return credit;
}

}  // namespace posse
