#include "check/parts/ledger.hpp"

#include <fmt/format.h>

#include "base/distinct.hpp"
#include "base/random.hpp"
#include "check/parts/packing.hpp"

namespace posse {
namespace {

enum class LedgerEntry : char { Passage, Usage };

}  // namespace

void Ledger::Passage::join(const Passage& other) {
  importer = std::min(importer, other.importer);
  exported |= other.exported;
}

void Ledger::Usage::add(Moment when) {
  if (when.part == first.part)
    first = std::min(first, when);
  else if (when < first)
    second = std::exchange(first, when);
  else
    second = std::min(second, when);
}

void Ledger::Usage::join(const Usage& other) {
  add(other.first);
  add(other.second);
  pivot = std::max(pivot, other.pivot);
  is_pivot |= other.is_pivot;
}

Ledger::Passage& Ledger::passage(Moment exported, Clause clause) {
  std::vector<Lit> literals(clause.begin(), clause.end());
  sort_distinct(literals);
  std::string key;
  pack(exported, key);
  for (const Lit lit : literals) pack(lit, key);
  return passages_[key];
}

void Ledger::note_export(Moment when, Clause clause) {
  passage(when, clause).join({.exported = 1});
}

void Ledger::note_import(Moment when, uint32_t origin, Clause clause) {
  assert(when.round > 0);
  passage({when.round - 1, origin}, clause).join({.importer = static_cast<uint32_t>(when.part)});
}

void Ledger::note_variable(Moment when, Var var) { usages_[uint64_t{var} + 1].add(when); }

void Ledger::note_pivot(Moment when, Var var) {
  usages_[uint64_t{var} + 1].join({.first = when, .second = {}, .pivot = when, .is_pivot = 1});
}

std::string Ledger::take_out(const std::function<bool(uint64_t home)>& leaves) {
  std::string bytes;
  std::erase_if(passages_, [&](const auto& entry) {
    if (!leaves(std::hash<std::string>()(entry.first))) return false;
    pack(LedgerEntry::Passage, bytes);
    pack(entry.first, bytes);
    pack(entry.second, bytes);
    return true;
  });
  // Sorted, since a table that is filled in the order of another is slow while it grows.
  std::vector<uint64_t> leaving;
  usages_.for_each([&](uint64_t variable, const Usage& /*usage*/) {
    if (leaves(scramble(variable))) leaving.push_back(variable);
  });
  std::ranges::sort(leaving);
  for (const uint64_t variable : leaving) {
    pack(LedgerEntry::Usage, bytes);
    pack(variable, bytes);
    pack(usages_[variable], bytes);
    usages_.erase(variable);
  }
  return bytes;
}

void Ledger::absorb(std::string_view bytes) {
  while (!bytes.empty()) {
    if (unpack<LedgerEntry>(bytes) == LedgerEntry::Passage) {
      Passage& known = passages_[unpack<std::string>(bytes)];
      known.join(unpack<Passage>(bytes));
    } else {
      Usage& known = usages_[unpack<uint64_t>(bytes)];
      known.join(unpack<Usage>(bytes));
    }
  }
}

std::string Ledger::find_fault(const Manifest& manifest) const {
  for (const auto& [key, entry] : passages_) {
    if (entry.exported != 0) continue;
    std::string_view bytes = key;
    const auto exported = unpack<Moment>(bytes);
    std::string clause;
    while (!bytes.empty()) clause += fmt::format("{} ", unpack<Lit>(bytes).dimacs());
    return fmt::format(
        "{}: part {} imports the clause {}0 in round {}, but part {} has not exported it in the "
        "round before",
        manifest.path_of(entry.importer), entry.importer, clause, exported.round + 1,
        exported.part);
  }
  // An earlier RAT step of another part is a use before the latest, so only the latest matters.
  std::string fault;
  usages_.for_each([&](uint64_t variable, const Usage& usage) {
    const Moment other = usage.first.part == usage.pivot.part ? usage.second : usage.first;
    if (usage.is_pivot == 0 || other.round > usage.pivot.round || !fault.empty()) return;
    fault = fmt::format(
        "{}: part {} has a RAT step on variable {} in round {}, but part {} has that variable "
        "from round {} on",
        manifest.path_of(static_cast<uint32_t>(usage.pivot.part)), usage.pivot.part, variable,
        usage.pivot.round, other.part, other.round);
  });
  return fault;
}

}  // namespace posse
