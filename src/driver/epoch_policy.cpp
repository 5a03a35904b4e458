#include "driver/epoch_policy.hpp"

namespace posse {
namespace {

/// The share of the followers' variables that the simplifier must have removed or added. Until then
/// it drops their clauses with the former, and keeps its own with the latter to itself.
constexpr double kLeastChange = 0.1;

/// Every engine is set up anew, and all but the simplifier lose what they have not shared. So an
/// epoch lasts for several set-ups, and twice as long as all before it together.
constexpr double kShortestEpochSeconds = 0.25;
constexpr double kFewestSetups = 4;
constexpr double kLeastGrowth = 2;
/// On a small formula the followers lack little, and a few of them gain less than a boundary costs.
constexpr double kShortestSmallEpochRankSeconds = 4;

/// Later than this, the steps of a proof are too many to pass through rank 0.
constexpr double kMostSetupsUnderProof = 1000;

}  // namespace

bool is_time_to_follow(const EpochStart& epoch, const Progress& progress, bool proving) {
  const std::optional<SnapshotSource>& simplifier = progress.cdcl;
  // An analysis would begin anew.
  if (!simplifier || simplifier->follows || progress.awaits_analysis) return false;
  // On a large formula there may be no follower yet because none fits in the memory.
  if (epoch.literals <= kLargeFormulaLiterals &&
      (!progress.followers_variables ||
       progress.work_seconds * epoch.ranks < kShortestSmallEpochRankSeconds))
    return false;
  const double setup = setup_seconds(epoch.literals);
  if (progress.work_seconds < std::max({kShortestEpochSeconds, kFewestSetups * setup,
                                        kLeastGrowth * epoch.work_seconds}) ||
      (proving && progress.work_seconds > kMostSetupsUnderProof * setup))
    return false;
  const auto theirs = static_cast<double>(progress.followers_variables.value_or(epoch.variables));
  const auto added = static_cast<double>(simplifier->added_variables);
  const double removed = theirs + added - static_cast<double>(simplifier->variables);
  return removed + added >= kLeastChange * theirs;
}

}  // namespace posse
