#include "portfolio/auto.hpp"

#include <fmt/format.h>

#include <array>

#include "portfolio/classic.hpp"

namespace posse {
namespace {

/// Look-ahead visits all open clauses at each node, which pays only while they are few.
constexpr uint64_t kMostLookaheadVariables = 2000;

constexpr uint64_t kMostPromptlySimplified = 300'000;
constexpr uint64_t kMostSymmetryLiterals = 50'000;

class Builder {
 public:
  Builder(const Features& features, uint32_t rank, uint32_t ranks)
      : features_(features), rank_(rank), ranks_(ranks) {}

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

  void add(const std::string& spec, std::string reason, double share, double least = 1,
           double most = 1) {
    slots_.push_back({parse_engine(spec), std::move(reason), share, least, most});
  }

  /// Setting an engine up takes time and memory in proportion to the formula, so a guest waits
  /// until the main engines have had some tens of times as long.
  void add_guest(const std::string& spec, std::string reason, double share, double least = 1,
                 double most = 1) {
    add(spec, std::move(reason), share, least, most);
    slots_.back().delay = 3e-6 * static_cast<double>(features_.literals);
  }

  void add_for_random() {
    add("probsat:original=true", "finds models of random formulas", 1);
    if (features_.variables <= kMostLookaheadVariables) {
      add("lookahead:original=true",
          "refutes random formulas; gains time as its end comes in sight", 1, 1.0 / 40, 32);
    }
    if (has(0, 16)) add_guest("cdcl", "in case the formula only looks random", 0.03);
    if (has(1, 8)) add_guest("ddfw:original=true", "finds planted models", 0.1, 0.2, 4);
  }

  void add_for_structured() {
    add(cdcl_variant(), "the best search on structured formulas", 1);
    constexpr std::array kLocal{"novelty:adaptive=true:original=true",
                                "paws:max-increases=4:original=true", "ddfw", "probsat"};
    for (uint32_t i = 0; i < kLocal.size(); ++i) {
      if (!has(i, 8)) continue;
      if (features_.is_conflict_graph() && i < 2)
        add(kLocal[i], "suits dense conflict graphs", 2, 0.5, 2);
      else if (i < std::max(2U, ranks_))
        add_guest(kLocal[i], "keeps its time while it improves", 0.03, 0.2, 4);
    }
  }

  std::string cdcl_variant() const {
    if (ranks_ == 1) return "cdcl";
    constexpr std::array kVariants{
        "mode=focused", "mode=stable", "mode=stable:phase=false", "guided=true", "mode=stable",
        "mode=focused", "mode=both",   "mode=stable:guided=true"};
    // Engines that simplify alike eliminate the same variables, and can use each other's clauses.
    // On a large formula that takes seconds, so one rank in four searches at once.
    const bool at_once = rank_ % 4 == 0 && features_.literals > kMostPromptlySimplified;
    return fmt::format("cdcl:{}:simplify={}:scatter={}", kVariants[rank_ % kVariants.size()],
                       at_once ? 0 : 1, rank_ >= 2);
  }

  void add_analyses() {
    if (has(1))
      add_guest("xor:complete=false", "decides parity problems, or soon gives up", 0.02, 1,
                kFullPromise);
    if (has(0))
      add_guest("counting:budget=0.05", "refutes pigeonhole-like formulas, or soon gives up", 0.02);
    if (has(1) && !features_.looks_random() && features_.literals < kMostSymmetryLiterals)
      add_guest("symmetry:complete=false:budget=0.03:mode=focused",
                "breaks symmetries, or soon gives up", 0.02, 0.5, kFullPromise);
  }

  void add_classic_guest() {
    // The places in `classic` of WalkSAT, HSAT, TWSAT, CH-SAT and WalkSatz.
    constexpr std::array<uint64_t, 5> kEntries{0, 4, 7, 3, 1};
    const uint32_t place = rank_ % 8;
    if (place < 2 || place >= 2 + kEntries.size()) return;
    Slot slot = classic_slot(16 * uint64_t{rank_ / 8} + kEntries[place - 2]);
    std::string spec = slot.engine.text() + (features_.looks_random() ? ":original=true" : "");
    // Slow subtrees would hold up the faster look-ahead, which shares the pool.
    if (slot.engine.kind->family == Family::Tree && features_.looks_random())
      spec += ":complete=false:max-tries=100";
    add_guest(spec, std::move(slot.reason), 0.05, 0.2, 6);
  }

  const Features& features_;
  uint32_t rank_;
  uint32_t ranks_;
  std::vector<Slot> slots_;
};

/// A hint shifts time and removes no engine, so a wrong one costs only time.
void follow_hint(Status expected, uint32_t rank, Slot& slot) {
  constexpr double kShift = 4;
  const bool sat = expected == Status::Satisfiable;
  if (slot.engine.kind->family == Family::Local) slot.share *= sat ? kShift : 1 / kShift;
  // One rank in four keeps its variant.
  if (slot.engine.kind->name != "cdcl" || rank % 4 == 3) return;
  slot.engine.options.set("mode", std::string(sat ? "stable" : "focused"));
  // Ranks 0 and 1 would otherwise differ in nothing.
  if (rank == 1) slot.engine.options.set("scatter", true);
}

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
  std::vector<Slot> slots = Builder(features, rank, ranks).build();
  if (expected == Status::Unknown) return slots;
  for (Slot& slot : slots) follow_hint(expected, rank, slot);
  return slots;
}

}  // namespace posse
