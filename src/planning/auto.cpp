#include "planning/auto.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "planning/classic.hpp"
#include "planning/mix_policy.hpp"
#include "planning/visits.hpp"

namespace posse {
namespace {

/// The most weight of a rank's guest, beside 1 for its part of the mix.
constexpr double kHeaviestGuest = 0.4;

/// The places in `classic` of WalkSAT, HSAT, TWSAT, CH-SAT and WalkSatz.
constexpr std::array<uint64_t, 5> kClassicGuests{0, 4, 7, 3, 1};

/// The slots of one rank. A hint shifts time and removes no engine, so a wrong one costs only time.
class Builder {
 public:
  Builder(const Features& features, const Prior& prior, uint32_t rank, bool has_simplifier)
      : features_(features), prior_(prior), rank_(rank), has_simplifier_(has_simplifier) {}

  std::vector<Slot> build() {
    add_approaches();
    add_classic_guest();
    std::ranges::stable_sort(slots_, {}, &Slot::role);
    return std::move(slots_);
  }

 private:
  /// Simplification only blurs what the searches of such a formula rely on.
  bool is_mostly_random() const { return features_.randomness() > 0.5; }

  void add(const std::string& spec, std::string reason, TimeShare time, Role role) {
    EngineSpec engine = parse_engine(spec);
    // What CDCL has learned is worth its memory.
    if (features_.literals > kLargeFormulaLiterals && role != Role::Main &&
        !(time.pooled && time.pooled->approach == kCdcl))
      time.visit = kSetupsInFirstVisit * prior_.setup;
    // Preprocessing would take up the whole visit.
    const bool is_brief = time.visit > 0 && leaves_after_visit(time);
    if ((is_mostly_random() || is_brief) && !engine.options.flag("original"))
      engine = parse_engine(spec + ":original=true");
    slots_.push_back({std::move(engine), std::move(reason), time, role});
  }

  void add_approaches() {
    const Mix mix = mix_of(prior_);
    const ByApproach<double> parts = parts_of(mix, rank_);
    const ByApproach<double> later_parts = parts_of(mix_without_analyses(), rank_);
    const Placement place{rank_, prior_.ranks, features_.literals, has_simplifier_,
                          prior_.ablation.keeps(Rule::Variety)};
    for (const Approach approach : kApproaches) {
      if (!prior_.has(approach)) continue;
      const ApproachRow& row = row_of(approach);
      const std::string spec = row.spec + row.variant(place);
      const double trial = is_analysis(approach) && row.has_trial ? kAnalysisTrialSeconds : 0;
      const double setup = std::max(0.0, row.setups * prior_.setup - trial);
      const TimeShare time{.share = parts[approach],
                           .trial = trial,
                           .pooled = {{approach, mix.shares[approach], setup}}};
      if (!is_analysis(approach))
        add(spec, row.reason, time, role_of(approach, std::max(time.share, later_parts[approach])));
      else if (time.share > 0 || row.divides)
        add(spec, row.reason, time, time.share > 0 ? Role::Guest : Role::Reserve);
      if (approach == kCdcl) follow_hint();
    }
  }

  /// They mostly give up at once, and their ranks must then have memory for a search.
  Mix mix_without_analyses() const {
    Findings findings;
    for (const Approach approach : kApproaches)
      findings.evidence[approach].stopped = is_analysis(approach) ? 1 : 0;
    return mix_of(prior_, findings);
  }

  Role role_of(Approach approach, double part) const {
    if (part == 0 || prior_.weights[approach] == 0) return Role::Reserve;
    return part >= kLeastMainPart ? Role::Main : Role::Guest;
  }

  /// For the `cdcl` that was added last. One rank in four keeps its variant.
  void follow_hint() {
    if (prior_.expected == Status::Unknown || rank_ % 4 == 3) return;
    Options& options = slots_.back().engine.options;
    options.set("mode", std::string(prior_.expected == Status::Satisfiable ? "stable" : "focused"));
    // Ranks 0 and 1 would otherwise differ in nothing.
    if (rank_ == 1) options.set("scatter", true);
  }

  void add_classic_guest() {
    const uint32_t place = rank_ % 8;
    if (place < 2 || place >= 2 + kClassicGuests.size()) return;
    Slot slot = classic_slot(16 * uint64_t{rank_ / 8} + kClassicGuests[place - 2]);
    std::string spec = slot.engine.text();
    const Family family = slot.engine.kind->family;
    // Slow subtrees would hold up the faster searches that share the pool.
    if (family == Family::Tree) spec += ":complete=false:max-tries=100";
    const double share = 0.05 * (family == Family::Local ? hint_shift(prior_.expected) : 1);
    add(spec, std::move(slot.reason),
        {.share = share,
         .least_boost = 0.2,
         .most_boost = std::min(6.0, kHeaviestGuest / share),
         .delay = prior_.setup / share},
        Role::Guest);
    slots_.back().repeats = true;
  }

  const Features& features_;
  const Prior& prior_;
  uint32_t rank_;
  bool has_simplifier_;
  std::vector<Slot> slots_;
};

std::string mix_text(const Mix& mix) {
  std::vector<std::string> entries;
  for (const Approach approach : kApproaches) {
    if (mix.shares[approach] > 0)
      entries.push_back(fmt::format("{} {:.1f}%", name_of(approach), 100 * mix.shares[approach]));
  }
  return fmt::to_string(fmt::join(entries, ", "));
}

}  // namespace

std::vector<std::string> explain_auto(const Features& features, const Prior& prior) {
  std::vector<std::string> lines{
      fmt::format("{} variables occur in {} clauses; {:.0f}% are binary; the occurrences have "
                  "dispersion {:.2f} and imbalance {:.2f}",
                  features.variables, features.clauses, 100 * features.binary_share,
                  features.dispersion, features.imbalance),
      fmt::format("auto: on a scale from 0 to 1, the formula is {:.2f} like random k-SAT and "
                  "{:.2f} like a dense conflict graph",
                  features.randomness(), features.conflict_density()),
      "so the time of all ranks starts as " + mix_text(mix_of(prior)),
      "time and whole ranks then move: to a walker that is near a model and still improves, away "
      "from a CDCL that has high glue and shows no other progress, and to a tree search whose end "
      "is in sight; the looks fade, and no approach is ever left without time"};
  if (prior.expected == Status::Satisfiable)
    lines.emplace_back("--sat: local search gets more time, and CDCL restarts seldom");
  if (prior.expected == Status::Unsatisfiable)
    lines.emplace_back("--unsat: local search gets less time, and CDCL restarts often");
  return lines;
}

std::vector<Slot> auto_slots(const Features& features, const Prior& prior, uint32_t rank,
                             bool has_simplifier) {
  return Builder(features, prior, rank, has_simplifier).build();
}

}  // namespace posse
