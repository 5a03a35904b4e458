#include "searches/structure/parity.hpp"

#include <algorithm>
#include <bit>
#include <bitset>
#include <boost/pending/disjoint_sets.hpp>
#include <optional>

#include "base/random.hpp"

namespace posse {
namespace {

constexpr size_t kMostVariables = 10;

uint64_t hash_of_variables(Clause clause) {
  uint64_t hash = 0;
  for (const Lit lit : clause) hash += scramble(uint64_t{lit.var()} + 1);
  return hash;
}

/// The clauses that may share their variables with enough others, with the hash of those.
std::vector<std::pair<uint64_t, uint32_t>> candidates_of(const ClauseList& clauses, Meter& meter) {
  std::vector<uint16_t> counts(std::bit_ceil(4 * size_t{clauses.size()}));
  std::vector<std::pair<uint64_t, uint32_t>> candidates;
  for (const bool counting : {true, false}) {
    for (uint32_t i = 0; i < clauses.size(); ++i) {
      const size_t length = clauses[i].size();
      if (length < 2 || length > kMostVariables) continue;
      meter.spend(10 * length);
      const uint64_t hash = hash_of_variables(clauses[i]);
      uint16_t& count = counts[hash & (counts.size() - 1)];
      if (counting)
        count += count < UINT16_MAX ? 1 : 0;
      else if (count >= 1U << (length - 1))
        candidates.emplace_back(hash, i);
    }
  }
  std::ranges::sort(candidates);
  meter.spend(100 * candidates.size());
  return candidates;
}

std::vector<Var> variables_of(Clause clause) {
  std::vector<Var> vars;
  for (const Lit lit : clause) vars.push_back(lit.var());
  std::ranges::sort(vars);
  return vars;
}

/// The assignment to `vars` that `clause` forbids, as a bit mask, if those are its variables.
std::optional<unsigned> forbidden_by(Clause clause, const std::vector<Var>& vars) {
  if (clause.size() != vars.size()) return std::nullopt;
  unsigned mask = 0;
  for (const Lit lit : clause) {
    const auto place = std::ranges::find(vars, lit.var());
    if (place == vars.end()) return std::nullopt;
    if (!lit.positive()) mask |= 1U << (place - vars.begin());
  }
  return mask;
}

}  // namespace

RecoveredParities recover_parities(const ClauseList& clauses, Meter& meter) {
  RecoveredParities result;
  std::vector<uint8_t> absorbed(clauses.size());
  const auto candidates = candidates_of(clauses, meter);
  for (auto first = candidates.begin(); first != candidates.end();) {
    const auto end = std::find_if(first, candidates.end(),
                                  [&](const auto& entry) { return entry.first != first->first; });
    const std::vector<Var> vars = variables_of(clauses[first->second]);
    for (const bool odd : {false, true}) {
      std::bitset<size_t{1} << kMostVariables> forbidden;
      std::vector<uint32_t> members;
      for (const auto& [hash, index] : std::span(first, end)) {
        const auto mask = forbidden_by(clauses[index], vars);
        if (!mask || (std::popcount(*mask) % 2 == 1) == odd) continue;
        forbidden.set(*mask);
        members.push_back(index);
      }
      if (forbidden.count() < size_t{1} << (vars.size() - 1)) continue;
      result.parities.push_back({vars, odd});
      for (const uint32_t index : members) absorbed[index] = 1;
    }
    meter.spend(200 + 30 * vars.size() * static_cast<size_t>(end - first));
    first = end;
  }
  for (uint32_t i = 0; i < clauses.size(); ++i) {
    if (!absorbed[i]) result.rest.add(clauses[i]);
  }
  return result;
}

std::vector<std::vector<Parity>> connected_parts(std::span<const Parity> parities, Var variables) {
  boost::disjoint_sets_with_storage<> sets(variables);
  for (const Parity& parity : parities) {
    for (const Var var : parity.vars) sets.union_set(var, parity.vars[0]);
  }
  std::vector<std::vector<Parity>> parts;
  std::vector<uint32_t> part_of(variables, UINT32_MAX);
  for (const Parity& parity : parities) {
    uint32_t& part = part_of[sets.find_set(parity.vars[0])];
    if (part == UINT32_MAX) {
      part = static_cast<uint32_t>(parts.size());
      parts.emplace_back();
    }
    parts[part].push_back(parity);
  }
  return parts;
}

}  // namespace posse
