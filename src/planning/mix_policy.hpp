// How `auto` divides the time of all ranks among its approaches, and which rank then does what.
//
// The prior gives each approach a weight, and rules multiply it by the evidence of all ranks.
// Whatever comes of that, each approach that has not given up keeps a floor. These are pure
// functions that read no clock, so a deterministic run moves its time alike each time.
#pragma once

#include "planning/prior.hpp"

namespace posse {

/// The least share of all time that the mix gives to an approach. An analysis gets at most a rank.
constexpr double kFloor = 0.003;
/// What is left of that beside the guests of a rank. The manual promises it.
constexpr double kGuaranteedShare = 0.002;

/// The least share of all time that CDCL gets, unless a tree search, which is complete too, has it.
constexpr double kCompleteFloor = 0.01;

/// All that the mix depends on besides the prior. As constructed, nothing has run yet.
struct Findings {
  ByApproach<Evidence> evidence = {};
  /// The seconds that all walkers together had had when the best of their assignments was found.
  double improved_at = 0;
  /// The share of the variables that CDCL has fixed or removed, and of its imports that it has
  /// used.
  double removed = 0;
  double imports_used = 0;
  /// See `tree_urgency` and Outlook::value. The outlook is 0 while sharing pays.
  double urgency = 1;
  double outlook = 0;
};

/// `findings` with the latest evidence.
Findings with_evidence(Findings findings, const ByApproach<Evidence>& evidence);

Mix mix_of(const Prior& first, const Findings& findings = {});

/// The part of one rank's time that each approach gets. The approaches lie side by side along the
/// ranks, in the order of their table, so all ranks but a few run one engine and keep it
/// while the mix drifts. Each analysis stays on its home rank, and only what outgrows that lies
/// among them. Look-ahead, unless it is an outsider, has the same part of all that those leave: the
/// tree's end waits for its slowest searcher.
ByApproach<double> parts_of(const Mix& mix, uint32_t rank);

/// That of look-ahead and the analyses. Guests share only the rest, or the rank would be late with
/// its subtrees, and an analysis could not fill it.
double urgent_part_of(const ByApproach<double>& parts);

}  // namespace posse
