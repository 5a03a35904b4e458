#include "planning/auto.hpp"

#include <fmt/format.h>

#include <array>

#include "planning/classic.hpp"

namespace posse {
namespace {

/// Look-ahead visits all open clauses at each node, which pays only while they are few.
constexpr uint64_t kMostLookaheadVariables = 2000;

constexpr uint64_t kMostPromptlySimplified = 300'000;
constexpr uint64_t kMostSymmetryLiterals = 50'000;

/// The factor by which --sat and --unsat move the time of local search.
constexpr double kHintShift = 4;

/// The variants of `cdcl`, by rank.
constexpr std::array kCdclVariants{"mode=focused",
                                   "mode=stable",
                                   "mode=focused:phase=false",
                                   "guided=true:scatter=true",
                                   "mode=stable:phase=false:scatter=true",
                                   "mode=focused",
                                   "mode=stable:guided=true:scatter=true",
                                   "mode=focused:scatter=true"};

/// Cube and conquer joins in from so many ranks on, where sharing alone levels off, and up to so
/// many literals, since look-ahead reads all open clauses at each node.
constexpr uint32_t kFewestRanksForCubes = 8;
constexpr uint64_t kMostLiteralsForCubes = 300'000;
/// By rank: the outlook from which cube and conquer gets most of the time. One rank in eight always
/// gives it that, to measure its rate, and two never do.
constexpr double kScout = 0;
constexpr double kNever = -1;
constexpr std::array kCubeOutlooks{kNever, kNever, 1.0, 0.8, 0.6, 0.45, 0.3, kScout};

/// The local searches for structured formulas. The first two suit conflict graphs.
constexpr std::array kWalkers{"novelty:adaptive=true:original=true",
                              "paws:max-increases=4:original=true", "ddfw", "probsat"};

/// The places in `classic` of WalkSAT, HSAT, TWSAT, CH-SAT and WalkSatz.
constexpr std::array<uint64_t, 5> kClassicGuests{0, 4, 7, 3, 1};

/// The slots of one rank. A hint shifts time and removes no engine, so a wrong one costs only time.
class Builder {
 public:
  Builder(const Features& features, Status expected, uint32_t rank, uint32_t ranks)
      : features_(features), expected_(expected), rank_(rank), ranks_(ranks) {}

  std::vector<Slot> build() {
    if (features_.looks_random())
      add_for_random();
    else
      add_for_structured();
    add_analyses();
    add_classic_guest();
    return std::move(slots_);
  }

 private:
  /// Whether this rank has the `place`-th of a list of jobs that is dealt once, or every `period`.
  bool has(uint32_t place, uint32_t period = UINT32_MAX) const {
    return rank_ % period == place % ranks_;
  }

  void add(const std::string& spec, std::string reason, TimeShare time = {}) {
    EngineSpec engine = parse_engine(spec);
    if (expected_ != Status::Unknown && engine.kind->family == Family::Local)
      time.share *= expected_ == Status::Satisfiable ? kHintShift : 1 / kHintShift;
    slots_.push_back({std::move(engine), std::move(reason), time});
  }

  void add_guest(const std::string& spec, std::string reason, TimeShare time) {
    time.delay = guest_delay(features_.literals);
    add(spec, std::move(reason), time);
  }

  /// For the `cdcl` that was added last. One rank in four keeps its variant.
  void follow_hint() {
    if (expected_ == Status::Unknown || rank_ % 4 == 3) return;
    Options& options = slots_.back().engine.options;
    options.set("mode", std::string(expected_ == Status::Satisfiable ? "stable" : "focused"));
    // Ranks 0 and 1 would otherwise differ in nothing.
    if (rank_ == 1) options.set("scatter", true);
  }

  void add_for_random() {
    add("probsat:original=true", "finds models of random formulas");
    if (features_.variables <= kMostLookaheadVariables) {
      add("lookahead:original=true",
          "refutes random formulas; gains time as its end comes in sight",
          {.least_boost = 1.0 / 40, .most_boost = kMostBoost});
    }
    if (has(0, 16)) {
      add_guest("cdcl", "in case the formula only looks random", {.share = 0.03});
      follow_hint();
    }
    if (has(1, 8)) {
      add_guest("ddfw:original=true", "finds planted models",
                {.share = 0.1, .least_boost = 0.2, .most_boost = 4});
    }
  }

  void add_for_structured() {
    add(cdcl_variant(), "the best search on structured formulas");
    follow_hint();
    if (has_cubes()) add_cubes();
    for (uint32_t i = 0; i < kWalkers.size(); ++i) {
      if (!has(i, 8)) continue;
      if (features_.is_conflict_graph() && i < 2) {
        add(kWalkers[i], "suits dense conflict graphs",
            {.share = 2, .least_boost = 0.5, .most_boost = 2});
      } else if (i < std::max(2U, ranks_)) {
        add_guest(kWalkers[i], "keeps its time while it improves",
                  {.share = 0.03, .least_boost = 0.2, .most_boost = 4});
      }
    }
  }

  bool has_cubes() const {
    return !features_.looks_random() && ranks_ >= kFewestRanksForCubes &&
           features_.literals <= kMostLiteralsForCubes;
  }

  void add_cubes() {
    constexpr double kLeading = 20;
    constexpr double kYielding = 0.05;
    const double outlook = kCubeOutlooks[rank_ % kCubeOutlooks.size()];
    if (outlook == kNever) return;
    const std::string spec = "cdcl:cubes=true:mode=focused:cube-conflicts=1000:original=false";
    if (outlook == kScout) {
      add(spec, "cube and conquer, whose progress tells whether more ranks should join",
          {.share = kLeading});
    } else {
      add(spec, "in reserve: takes the rank over while cube and conquer projects an earlier end",
          {.share = kYielding, .most_boost = kLeading / kYielding, .least_outlook = outlook});
    }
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
    if (has(1)) {
      add_guest("xor:complete=false", "decides parity problems, or soon gives up",
                {.share = 0.02, .most_boost = kFullPromise});
    }
    if (has(0)) {
      add_guest("counting:budget=0.05", "refutes pigeonhole-like formulas, or soon gives up",
                {.share = 0.02});
    }
    if (has(1) && !features_.looks_random() && features_.literals < kMostSymmetryLiterals) {
      add_guest("symmetry:complete=false:budget=0.03:mode=focused",
                "breaks symmetries, or soon gives up",
                {.share = 0.02, .least_boost = 0.5, .most_boost = kFullPromise});
    }
  }

  void add_classic_guest() {
    const uint32_t place = rank_ % 8;
    if (place < 2 || place >= 2 + kClassicGuests.size()) return;
    Slot slot = classic_slot(16 * uint64_t{rank_ / 8} + kClassicGuests[place - 2]);
    std::string spec = slot.engine.text() + (features_.looks_random() ? ":original=true" : "");
    // Slow subtrees would hold up the faster searches that share the pool.
    if (slot.engine.kind->family == Family::Tree && (features_.looks_random() || has_cubes()))
      spec += ":complete=false:max-tries=100";
    add_guest(spec, std::move(slot.reason), {.share = 0.05, .least_boost = 0.2, .most_boost = 6});
  }

  const Features& features_;
  Status expected_;
  uint32_t rank_;
  uint32_t ranks_;
  std::vector<Slot> slots_;
};

}  // namespace

std::vector<std::string> explain_auto(const Features& features, Status expected) {
  const char* kind = "structured: CDCL leads, and local search and the analyses get a little time";
  if (features.is_conflict_graph())
    kind = "a dense conflict graph: local search and CDCL share the time";
  if (features.looks_random())
    kind = "like uniform random k-SAT: probSAT leads, with look-ahead if it is small";
  std::vector<std::string> lines{
      fmt::format(
          "{} variables occur in {} clauses, {}; {:.0f}% are binary; occurrence dispersion {:.2f}",
          features.variables, features.clauses,
          features.uniform_width > 0 ? fmt::format("all of length {}", features.uniform_width)
                                     : "of mixed lengths",
          100 * features.binary_share, features.dispersion),
      fmt::format("auto: the formula is {}", kind),
      "the percentages are the first shares; they follow the engines' progress"};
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
