#include "planning/auto.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "planning/classic.hpp"
#include "planning/mix_policy.hpp"

namespace posse {
namespace {

constexpr uint64_t kMostPromptlySimplified = 300'000;
constexpr uint64_t kMostSymmetryLiterals = 50'000;

/// The analyses mostly answer within this many seconds or not at all.
constexpr double kAnalysisTrialSeconds = 0.004;

/// The variants of `cdcl`, by rank.
constexpr std::array kCdclVariants{"mode=focused",
                                   "mode=stable",
                                   "mode=focused:phase=false",
                                   "guided=true:scatter=true",
                                   "mode=stable:phase=false:scatter=true",
                                   "mode=focused",
                                   "mode=stable:guided=true:scatter=true",
                                   "mode=focused:scatter=true"};

struct Member {
  const char* spec;
  const char* reason;
};

/// In the order of Approach.
constexpr ByApproach<Member> kMembers{{{
    {"cdcl", "the best search on structured formulas"},
    {"novelty:adaptive=true:original=true", "suits dense conflict graphs"},
    {"paws:max-increases=4:original=true", "suits dense conflict graphs"},
    {"fold:fallback=false", "looks for a symmetric model, or soon gives up"},
    {"ddfw:original=true", "finds planted and combinatorial models"},
    {"probsat", "finds models of random formulas"},
    {"survey:fallback=false", "finds models of large random formulas"},
    {"cdcl:cubes=true:mode=focused:cube-conflicts=1000:original=false",
     "cube and conquer, whose progress tells whether more ranks should join"},
    {"lookahead", "refutes random formulas; gains time as its end comes in sight"},
}}};

/// The places in `classic` of WalkSAT, HSAT, TWSAT, CH-SAT and WalkSatz.
constexpr std::array<uint64_t, 5> kClassicGuests{0, 4, 7, 3, 1};

/// The slots of one rank. A hint shifts time and removes no engine, so a wrong one costs only time.
class Builder {
 public:
  Builder(const Features& features, Status expected, uint32_t rank, uint32_t ranks)
      : features_(features),
        expected_(expected),
        rank_(rank),
        ranks_(ranks),
        prior_(features, expected, ranks) {}

  std::vector<Slot> build() {
    add_approaches();
    add_analyses();
    add_classic_guest();
    std::ranges::stable_sort(slots_, {}, &Slot::role);
    return std::move(slots_);
  }

 private:
  /// Such a formula has no symmetry, and simplification only blurs what its searches rely on.
  bool is_mostly_random() const { return features_.randomness() > 0.5; }

  void add(const std::string& spec, std::string reason, TimeShare time, Role role) {
    EngineSpec engine = parse_engine(spec);
    if (is_mostly_random() && !engine.options.flag("original"))
      engine = parse_engine(spec + ":original=true");
    slots_.push_back({std::move(engine), std::move(reason), time, role});
  }

  void add_guest(const std::string& spec, std::string reason, TimeShare time) {
    time.delay = std::max(0.0, prior_.setup - time.trial) / time.share;
    add(spec, std::move(reason), time, Role::Guest);
  }

  void add_approaches() {
    const Mix mix = mix_of(prior_);
    const ByApproach<double> parts = parts_of(mix, rank_);
    for (const Approach approach : kApproaches) {
      if (prior_.weights[approach] == 0) continue;
      const double part = parts[approach];
      const Role minor = part > 0 ? Role::Guest : Role::Reserve;
      add(spec_of(approach), kMembers[approach].reason,
          {.share = part, .pooled = {{approach, mix.shares[approach], prior_.setup}}},
          part >= kLeastMainPart ? Role::Main : minor);
      if (approach == Approach::Cdcl) follow_hint();
    }
  }

  /// For the `cdcl` that was added last. One rank in four keeps its variant.
  void follow_hint() {
    if (expected_ == Status::Unknown || rank_ % 4 == 3) return;
    Options& options = slots_.back().engine.options;
    options.set("mode", std::string(expected_ == Status::Satisfiable ? "stable" : "focused"));
    // Ranks 0 and 1 would otherwise differ in nothing.
    if (rank_ == 1) options.set("scatter", true);
  }

  std::string spec_of(Approach approach) const {
    if (approach == Approach::Cdcl) return cdcl_variant();
    // Backtracking is slower, and gets nearer to the threshold.
    const bool backtracks = approach == Approach::Survey && rank_ % 4 == 2;
    return std::string(kMembers[approach].spec) + (backtracks ? ":backtrack=0.9" : "");
  }

  std::string cdcl_variant() const {
    if (ranks_ == 1) return "cdcl";
    // Engines that simplify alike eliminate the same variables, and can use each other's clauses.
    // On a large formula that takes seconds, so one rank in four searches at once.
    const bool at_once = rank_ % 4 == 0 && features_.literals > kMostPromptlySimplified;
    return fmt::format("cdcl:{}:simplify={}:parts={}:part={}",
                       kCdclVariants[rank_ % kCdclVariants.size()], at_once ? 0 : 1, ranks_,
                       rank_ + 1);
  }

  void add_analyses() {
    const auto has = [&](uint32_t place) { return rank_ == place % ranks_; };
    if (has(1)) {
      add_guest("xor:complete=false", "decides parity problems, or soon gives up",
                {.share = 0.02, .most_boost = kTopRating, .trial = kAnalysisTrialSeconds});
    }
    if (has(0)) {
      add_guest("counting:budget=0.05", "refutes pigeonhole-like formulas, or soon gives up",
                {.share = 0.02, .most_boost = kTopRating, .trial = kAnalysisTrialSeconds});
    }
    if (has(2) && !is_mostly_random() && features_.literals < kMostSymmetryLiterals) {
      add_guest("symmetry:complete=false:budget=0.03:mode=focused",
                "breaks symmetries, or soon gives up",
                {.share = 0.02,
                 .least_boost = 0.5,
                 .most_boost = kTopRating,
                 .trial = kAnalysisTrialSeconds});
    }
  }

  void add_classic_guest() {
    const uint32_t place = rank_ % 8;
    if (place < 2 || place >= 2 + kClassicGuests.size()) return;
    Slot slot = classic_slot(16 * uint64_t{rank_ / 8} + kClassicGuests[place - 2]);
    std::string spec = slot.engine.text();
    const Family family = slot.engine.kind->family;
    // Slow subtrees would hold up the faster searches that share the pool.
    if (family == Family::Tree) spec += ":complete=false:max-tries=100";
    const double share = 0.05 * (family == Family::Local ? hint_shift(expected_) : 1);
    add_guest(spec, std::move(slot.reason),
              {.share = share, .least_boost = 0.2, .most_boost = 6, .yields_to_lookahead = true});
  }

  const Features& features_;
  Status expected_;
  uint32_t rank_;
  uint32_t ranks_;
  Prior prior_;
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

std::vector<std::string> explain_auto(const Features& features, Status expected, uint32_t ranks) {
  std::vector<std::string> lines{
      fmt::format("{} variables occur in {} clauses; {:.0f}% are binary; the occurrences have "
                  "dispersion {:.2f} and imbalance {:.2f}",
                  features.variables, features.clauses, 100 * features.binary_share,
                  features.dispersion, features.imbalance),
      fmt::format("auto: on a scale from 0 to 1, the formula is {:.2f} like random k-SAT and "
                  "{:.2f} like a dense conflict graph",
                  features.randomness(), features.conflict_density()),
      "so the time of all ranks starts as " + mix_text(mix_of(Prior(features, expected, ranks))),
      "time and whole ranks then move: to a walker that is near a model and still improves, away "
      "from a CDCL that has high glue and shows no other progress, and to a tree search whose end "
      "is in sight"};
  if (expected == Status::Satisfiable)
    lines.emplace_back("--sat: local search gets more time, and CDCL restarts seldom");
  if (expected == Status::Unsatisfiable)
    lines.emplace_back("--unsat: local search gets less time, and CDCL restarts often");
  return lines;
}

std::vector<Slot> auto_slots(const Features& features, Status expected, uint32_t rank,
                             uint32_t ranks) {
  return Builder(features, expected, rank, ranks).build();
}

}  // namespace posse
