#include "runtime/coordinator.hpp"

#include <algorithm>
#include <cmath>

namespace posse {
namespace {

/// Whether the report should list `next` after `last`. The gaps grow, so the list stays short.
bool is_notable(const MixChange& last, const MixChange& next) {
  constexpr double kLeastMovedShare = 0.02;
  constexpr double kLeastGrowth = 1.2;
  double moved = 0;
  for (const Approach approach : kApproaches)
    moved += std::max(0.0, next.shares[approach] - last.shares[approach]);
  return moved >= kLeastMovedShare && next.seconds >= kLeastGrowth * last.seconds;
}

/// The first few imports say little.
double share_used(const Tally& tally) {
  constexpr uint64_t kPriorImports = 200;
  return static_cast<double>(tally.used) / static_cast<double>(tally.imported + kPriorImports);
}

}  // namespace

Coordinator::Coordinator(const Job& job)
    : lists_models_(job.question.projection.has_value()),
      deterministic_(job.settings.deterministic),
      elites_(job.start.elites),
      subtrees_(job.start.open),
      inherited_cover_(subtrees_.cover().fraction()),
      features_(job.features),
      stated_(job.constraints),
      expected_(job.settings.expected),
      ablation_(job.settings.without) {}

std::variant<Bulletin, Verdict> Coordinator::conclude_round(Digest digest) {
  const Tally& tally = digest.tally;
  ++progress_.rounds;
  progress_.flips = tally.flips;
  progress_.conflicts = tally.conflicts;
  progress_.cdcl = tally.snapshot_source;
  if (tally.followers_variables != UINT64_MAX)
    progress_.followers_variables = tally.followers_variables;
  progress_.critical_path_seconds = tally.simulated_seconds;
  if (tally.best_falsified != UINT32_MAX) progress_.best_falsified = tally.best_falsified;
  progress_.work_seconds += tally.round_seconds;
  if (held_) return *held_;

  Bulletin bulletin;
  RoundFacts facts{.ranks = tally.ranks,
                   .seconds = tally.round_seconds,
                   .searchers = digest.subtrees.searchers,
                   .hungry = static_cast<uint32_t>(digest.subtrees.hungry.size()),
                   .deterministic = deterministic_};
  const double partial_cover = digest.subtrees.partial_cover;
  const Ticks tree_ticks = digest.subtrees.ticks;
  bulletin.subtrees = subtrees_.settle(std::move(digest.subtrees));
  progress_.cover = std::min(1.0, subtrees_.cover().fraction() + partial_cover);
  facts.cover = progress_.cover;
  facts.fill = static_cast<double>(digest.clauses.clauses.literals.size()) /
               static_cast<double>(literal_budget(tally.ranks));
  const TreeHistory tree = tree_history(tree_ticks, tally.ranks);
  bulletin.subtrees.urgency = tree_urgency(tree);
  outlook_ = next_outlook(outlook_, tree, tally.ranks);
  if (digest.evidence) bulletin.mix = next_mix(*digest.evidence, tally, bulletin.subtrees.urgency);
  progress_.subtrees_refuted = subtrees_.subtrees_refuted();
  if (digest.verdict) return end_with(std::move(*digest.verdict));
  if (const auto closer = subtrees_.closer()) {
    if (lists_models_) return end_with(Verdict::at(Verdict::End::OfList));
    Verdict verdict;
    verdict.status = Status::Unsatisfiable;
    verdict.winner = *closer;
    return end_with(std::move(verdict));
  }
  if (tally.live_engines == 0)
    return end_with(
        Verdict::unknown(tally.shed_engines > 0 ? Verdict::kOutOfMemory : "every engine gave up"));

  bulletin.cases = std::move(digest.cases);
  bulletin.clauses = filter_.pass(digest.clauses);
  progress_.clauses_shared += bulletin.clauses.clauses.size();
  progress_.clauses_repeated += bulletin.clauses.repeats;
  if (!digest.elites.empty()) {
    const std::vector<Elite> before = elites_;
    elites_ = merge(std::move(elites_), std::move(digest.elites));
    std::ranges::copy_if(elites_, std::back_inserter(bulletin.elites), [&](const Elite& elite) {
      return std::ranges::find(before, elite) == before.end();
    });
    progress_.best_elite = elites_.front();
  }
  rounds_ = after_round(rounds_, facts);
  bulletin.pace = rounds_.pace;
  return bulletin;
}

Mix Coordinator::next_mix(const ByApproach<Evidence>& evidence, const Tally& tally,
                          double urgency) {
  const Prior prior(features_, expected_, tally.ranks, ablation_, stated_);
  findings_ = with_evidence(findings_, evidence);
  findings_.urgency = urgency;
  progress_.awaits_analysis = std::ranges::any_of(kApproaches, [&](Approach approach) {
    return is_analysis(approach) && evidence[approach].rating >= kTopRating / 2;
  });
  progress_.given_up.clear();
  for (const Approach approach : kApproaches) {
    // One that was stopped for lack of memory has shown nothing.
    if (evidence[approach].is_over() && tally.shed_engines == 0 && is_analysis(approach))
      progress_.given_up.push_back(approach);
  }
  if (tally.fewest_variables < features_.variables) {
    findings_.removed =
        std::max(findings_.removed, 1 - static_cast<double>(tally.fewest_variables) /
                                            static_cast<double>(features_.variables));
  }
  findings_.imports_used = share_used(tally);
  findings_.outlook = sharing_pays(tally.imported, tally.used, tally.ranks) ? 0 : outlook_.value;
  const Mix mix = mix_of(prior, findings_);
  std::vector<MixChange>& mixes = progress_.mixes;
  if (mixes.empty()) mixes.push_back({0, mix_of(prior).shares});
  const MixChange change{progress_.work_seconds, mix.shares};
  if (is_notable(mixes.back(), change)) mixes.push_back(change);
  return mix;
}

/// Ranks that overlap are still at work, and their counters depend on when they are stopped. So
/// the verdict waits for a round without work.
std::variant<Bulletin, Verdict> Coordinator::end_with(Verdict verdict) {
  if (rounds_.pace.overlap == 0) return verdict;
  held_ = std::move(verdict);
  Bulletin halt;
  halt.pace.seconds = 0;
  return halt;
}

TreeHistory Coordinator::tree_history(Ticks tree_ticks, uint32_t ranks) const {
  return {.elapsed = progress_.work_seconds,
          .spent = static_cast<double>(tree_ticks) / kTicksPerSecond / ranks,
          .cover = (progress_.cover - inherited_cover_) / std::max(1e-9, 1 - inherited_cover_)};
}

}  // namespace posse
