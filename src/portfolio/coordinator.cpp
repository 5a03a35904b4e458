#include "portfolio/coordinator.hpp"

#include <algorithm>

#include "engine/context.hpp"
#include "exchange/cube_tree.hpp"

namespace posse {
namespace {

constexpr double kShortestRound = 0.001;
/// A learned clause helps other engines most while they are still where it was learned.
constexpr double kLongestRound = 0.04;

}  // namespace

Coordinator::Coordinator(const Job& job)
    : archiving_(job.settings.checkpointing),
      deterministic_(job.settings.deterministic),
      elites_(job.start.elites),
      subtrees_(job.start.open),
      inherited_cover_(subtrees_.cover().fraction()) {
  for (const Clause clause : job.start.clauses) archive_.add(clause, {});
}

std::variant<Bulletin, Verdict> Coordinator::conclude_round(Digest digest) {
  const Tally& tally = digest.tally;
  ++progress_.rounds;
  progress_.flips = tally.flips;
  progress_.conflicts = tally.conflicts;
  if (tally.fewest_variables != UINT64_MAX) progress_.remaining_variables = tally.fewest_variables;
  progress_.critical_path_seconds = tally.simulated_seconds;
  if (tally.best_falsified != UINT32_MAX) progress_.best_falsified = tally.best_falsified;
  if (held_) return *held_;

  Bulletin bulletin;
  const uint32_t searchers = digest.subtrees.searchers;
  const bool hungry = digest.subtrees.hungry.size() > std::min(searchers / 6, 400U);
  const double partial_cover = digest.subtrees.partial_cover;
  const Ticks tree_ticks = digest.subtrees.ticks;
  if (!digest.subtrees.in_hand.empty()) in_hand_ = digest.subtrees.in_hand;
  bulletin.subtrees = subtrees_.settle(std::move(digest.subtrees));
  progress_.cover = std::min(1.0, subtrees_.cover().fraction() + partial_cover);
  bulletin.subtrees.urgency = urgency(tree_ticks, tally.ranks);
  progress_.subtrees_refuted = subtrees_.subtrees_refuted();
  if (digest.verdict) return end_with(std::move(*digest.verdict));
  if (const auto closer = subtrees_.closer()) {
    Verdict verdict;
    verdict.status = Status::Unsatisfiable;
    verdict.winner = *closer;
    return end_with(std::move(verdict));
  }
  if (tally.live_engines == 0)
    return end_with(
        Verdict::unknown(tally.shed_engines > 0 ? Verdict::kOutOfMemory : "every engine gave up"));

  bulletin.clauses = filter_.pass(digest.clauses);
  progress_.clauses_shared += bulletin.clauses.clauses.size();
  if (archiving_) archive(bulletin.clauses);
  if (!digest.elites.empty()) {
    const std::vector<Elite> before = elites_;
    elites_ = merge(std::move(elites_), std::move(digest.elites));
    std::ranges::copy_if(elites_, std::back_inserter(bulletin.elites), [&](const Elite& elite) {
      return std::ranges::find(before, elite) == before.end();
    });
  }
  set_pace(tally.ranks, searchers, hungry);
  bulletin.pace = pace_;
  return bulletin;
}

/// Ranks that overlap are still at work, and their counters depend on when they are stopped. So
/// the verdict waits for a round without work.
std::variant<Bulletin, Verdict> Coordinator::end_with(Verdict verdict) {
  if (pace_.overlap == 0) return verdict;
  held_ = std::move(verdict);
  Bulletin halt;
  halt.pace.seconds = 0;
  return halt;
}

void Coordinator::archive(const SharedClauses& fresh) {
  for (const Clause clause : fresh.clauses) recent_.add(clause, {});
  if (recent_.clauses.literals.size() < archive_.clauses.literals.size()) return;
  archive_ = merge(std::exchange(recent_, {}), archive_, Context::kImportBudget);
}

Checkpoint Coordinator::checkpoint(std::span<const Cube> refuted,
                                   const std::optional<Elite>& best) const {
  // Leaving out a refuted cube, as one that is too deep, only repeats some work.
  CubeTree tree;
  const auto add = [&](const Cube& cube) {
    if (cube.size() <= Checkpoint::kLongestCube) tree.add(cube);
  };
  std::ranges::for_each(subtrees_.cover().cubes(), add);
  std::ranges::for_each(refuted, add);
  std::ranges::for_each(in_hand_, add);
  return {merge(recent_, archive_, Context::kImportBudget).clauses,
          best ? merge(elites_, {*best}) : elites_, tree.complement()};
}

/// The tree's remaining work is projected from the share that is refuted. It deserves half of the
/// time once that work is down to some multiple of the time in which nothing else has succeeded.
double Coordinator::urgency(Ticks tree_ticks, uint32_t ranks) const {
  constexpr double kMultiple = 60;
  constexpr double kMost = 32;
  // Before that much work, the refuted share says too little.
  constexpr double kTrialSeconds = 0.01;
  if (tree_ticks == 0) return 1;
  const double spent = static_cast<double>(tree_ticks) / kTicksPerSecond / ranks;
  const double cover =
      std::min((progress_.cover - inherited_cover_) / std::max(1e-9, 1 - inherited_cover_), 0.999);
  return std::clamp(kMultiple * elapsed_ * cover / (spent * (1 - cover)),
                    spent < kTrialSeconds ? 4.0 : 0.0, kMost);
}

/// A tree search without work waits out the round, so rounds are short while many are
/// hungry. Otherwise they lengthen with the run. Clauses and assignments keep a slower beat.
void Coordinator::set_pace(uint32_t ranks, uint32_t searchers, bool hungry) {
  elapsed_ += pace_.seconds;
  // The more searchers, the less one that waits matters, and the more each round costs.
  const double for_searchers = std::max(elapsed_ / 40, std::min(searchers * 0.0005, 0.006));
  const double fair = hungry ? std::min(pace_.seconds / 2, elapsed_ / 200)
                             : (searchers > 0 ? for_searchers : elapsed_ / 4);
  pace_.seconds = std::clamp(std::min(fair, 1.5 * pace_.seconds), kShortestRound, kLongestRound);
  // An overlap evens out the ranks' speeds, but delays the subtrees that hungry ones wait for.
  if (deterministic_ && ranks > 1)
    pace_.overlap = pace_.seconds * (2 * searchers >= ranks ? 0.5 : 1);
  const double ends_at = elapsed_ + pace_.seconds;
  pace_.share = ends_at - shared_at_ >= std::clamp(elapsed_ / 4, 0.005, 0.99 * kLongestRound);
  if (pace_.share) shared_at_ = ends_at;
}

}  // namespace posse
