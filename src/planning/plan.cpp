#include "planning/plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "planning/auto.hpp"
#include "planning/classic.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

constexpr uint64_t kMostSlots = 256;

/// Deals the entries 0, 1, ... of an endless list to the ranks: `count`, or one to each rank.
template <class Entry>
std::vector<Slot> deal(uint32_t rank, uint32_t ranks, uint64_t count, const Entry& entry) {
  std::vector<Slot> slots;
  for (uint64_t i = rank; i < std::max<uint64_t>(count, ranks); i += ranks)
    slots.push_back(entry(i));
  return slots;
}

Slot listed_slot(const std::vector<SpecEntry>& entries, uint64_t total, uint64_t index) {
  uint64_t place = index % total;
  auto entry = entries.begin();
  for (; place >= entry->count; ++entry) place -= entry->count;
  Slot slot{entry->engine, index < total ? "as listed" : "the list again, with a new seed"};
  if (const auto diversify = slot.engine.kind->abilities.diversify) {
    diversify(slot.engine.options,
              {.index = index, .is_copy = index >= total || place > 0, .given = slot.engine.given});
  }
  return slot;
}

using Losses = std::set<std::string_view>;

void apply_limits(const std::vector<ProofLimit>& limits, Options& options, Losses& losses) {
  for (const ProofLimit& limit : limits) {
    if (!limit.option.empty()) {
      if (options[limit.option] == limit.value) continue;
      options.set(limit.option, limit.value);
    }
    losses.insert(limit.loss);
  }
}

/// Applies each engine's proof limits, and without `extension` its extension limits. If that costs
/// one its completeness, a `cdcl` stands in. Returns what the slots now lack, in words for people.
Losses make_provable(std::vector<Slot>& slots, bool extension) {
  Losses losses;
  const auto confine = [&](EngineSpec& engine) {
    apply_limits(engine.kind->abilities.proof_limits, engine.options, losses);
    if (!extension) apply_limits(engine.kind->abilities.extension_limits, engine.options, losses);
  };
  bool lost_search = false;
  for (Slot& slot : slots) {
    const bool was_complete = slot.engine.complete();
    confine(slot.engine);
    lost_search = lost_search || slot.engine.complete() != was_complete;
  }
  if (lost_search) {
    slots.push_back({parse_engine("cdcl"), "stands in under --proof"});
    confine(slots.back().engine);
  }
  return losses;
}

}  // namespace

bool is_preprocessed(const EngineSpec& engine, const Settings& settings) {
  if (engine.kind->abilities.lists_models) return false;
  // Falsifications are counted by the input's clauses.
  return settings.preprocess.value_or(settings.portfolio == "auto") &&
         !settings.counting_falsifications && !engine.options.flag("original");
}

bool keeps_its_solver(const EngineSpec& engine, const Settings& settings) {
  return engine.kind->abilities.saves(engine.options) && !is_preprocessed(engine, settings);
}

bool searches_input(const EngineSpec& engine, const Job& job) {
  const Family family = engine.kind->family;
  return job.epoch.keeps_input && (family == Family::Local || family == Family::Structure) &&
         !is_preprocessed(engine, job.settings);
}

bool has_simplifier(const Job& job, uint32_t ranks) {
  const Settings& settings = job.settings;
  // On a small formula few ranks gain nothing, and one that was near a model loses its state.
  constexpr uint32_t kFewestRanksIfSmall = 8;
  const bool is_large = job.features.literals > kLargeFormulaLiterals;
  if (!is_large && ranks < kFewestRanksIfSmall) return false;
  // At a boundary all steps of a proof pass through rank 0, which pays only while they are few.
  const bool is_cheap = !settings.proving || (!job.epoch.proof_variables && is_large);
  // A series keeps its solvers, and lists and counts of falsifications their formula.
  return ranks > 1 && settings.portfolio == "auto" && settings.share_clauses && is_cheap &&
         job.epoch.may_simplify && !settings.series && !job.question.projection &&
         !settings.counting_falsifications && Ablation(settings.without).keeps(Rule::Simplifier);
}

FormulaSize size_of(const Formula& formula) {
  return {formula.literals().size(), formula.size(), formula.variables()};
}

uint64_t footprint_bytes(const EngineSpec& engine, const Job& job) {
  FormulaSize size = size_of(searches_input(engine, job) ? job.input : job.formula);
  if (job.epoch.is_simplified && job.start.search && keeps_its_solver(engine, job.settings)) {
    // The removed variables keep their numbers, which cost a solver next to nothing.
    constexpr uint64_t kNumbersPerVariable = 16;
    size.variables = job.start.search->active.size() + job.start.search->fixed.size() +
                     size.variables / kNumbersPerVariable;
  }
  const uint64_t bytes = engine.kind->abilities.footprint(engine.options).bytes(size);
  if (!is_preprocessed(engine, job.settings)) return bytes;
  // The preprocessor is gone before the engine is built on its result.
  return std::max(kCdclFootprint.bytes(size), bytes + kFormulaFootprint.bytes(size));
}

void check_engines(const Settings& settings) {
  if (settings.portfolio == "auto" || settings.portfolio == "classic") return;
  for (const auto& [engine, count] : parse_portfolio(settings.portfolio)) {
    if (const auto check = engine.kind->abilities.check) check(engine.options, settings.proving);
  }
}

Plan::Plan(const Job& job, uint32_t ranks)
    : proving_(job.settings.proving),
      extension_(job.settings.extension),
      telling_ranks_(std::min(ranks, 16U)) {
  choose(job, ranks);
  for (uint32_t rank = 0; proving_ && rank < telling_ranks_; ++rank) {
    std::vector<Slot> slots = slots_(rank);
    switched_off_.merge(make_provable(slots, extension_));
  }
}

void Plan::choose(const Job& job, uint32_t ranks) {
  const Settings& settings = job.settings;
  if (job.question.projection) {
    slots_ = [](uint32_t /*rank*/) {
      return std::vector{Slot{parse_engine("enumerate"), "lists models"}};
    };
    return;
  }
  if (settings.portfolio == "auto") {
    const Features features = job.features;
    const Prior prior(features, settings.expected, ranks, Ablation(settings.without),
                      Stated(job.constraints));
    explanation_ = explain_auto(features, prior);
    const bool simplifier = has_simplifier(job, ranks);
    slots_ = [=](uint32_t rank) { return auto_slots(features, prior, rank, simplifier); };
    return;
  }
  if (settings.portfolio == "classic") {
    explanation_ = {"classic: the five kinds of search, whatever the formula"};
    slots_ = [=](uint32_t rank) { return deal(rank, ranks, kFewestClassicSlots, classic_slot); };
    return;
  }
  const std::vector<SpecEntry> entries = parse_portfolio(settings.portfolio);
  uint64_t total = 0;
  for (const SpecEntry& entry : entries) total += entry.count;
  if (total > kMostSlots * ranks) {
    throw UserError(fmt::format("{} engines on {} ranks exceed the limit of {} for each rank",
                                total, ranks, kMostSlots));
  }
  telling_ranks_ = static_cast<uint32_t>(std::min<uint64_t>(ranks, total));
  slots_ = [=](uint32_t rank) {
    return deal(rank, ranks, total, [&](uint64_t i) { return listed_slot(entries, total, i); });
  };
}

std::vector<Slot> Plan::slots(uint32_t rank) const {
  std::vector<Slot> slots = slots_(rank);
  if (proving_) make_provable(slots, extension_);
  return slots;
}

std::string Plan::switched_off() const { return fmt::to_string(fmt::join(switched_off_, ", ")); }

}  // namespace posse
