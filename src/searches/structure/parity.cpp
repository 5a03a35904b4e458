#include "searches/structure/parity.hpp"

#include <algorithm>
#include <bit>
#include <boost/pending/disjoint_sets.hpp>

#include "base/random.hpp"
#include "cnf/sign_patterns.hpp"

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

}  // namespace

RecoveredParities recover_parities(const ClauseList& clauses, Meter& meter) {
  RecoveredParities result;
  std::vector<uint8_t> absorbed(clauses.size());
  std::vector<std::pair<uint32_t, uint32_t>> rows;  // of the clauses on one set of variables
  const auto candidates = candidates_of(clauses, meter);
  for (auto first = candidates.begin(); first != candidates.end();) {
    const auto end = std::find_if(first, candidates.end(),
                                  [&](const auto& entry) { return entry.first != first->first; });
    const SignedVariables<kMostVariables> head(clauses[first->second]);
    SignPatterns<kMostVariables> patterns(head.size);
    rows.clear();
    for (const auto& [hash, index] : std::span(first, end)) {
      const SignedVariables<kMostVariables> member(clauses[index]);
      if (member.vars != head.vars) continue;
      patterns.forbid(member.row);
      rows.emplace_back(index, member.row);
    }
    for (const bool odd : {false, true}) {
      if (patterns.states_parity(odd))
        result.parities.push_back({{head.vars.begin(), head.vars.begin() + head.size}, odd});
    }
    for (const auto& [index, row] : rows)
      absorbed[index] = patterns.states_parity(std::popcount(row) % 2 == 0);
    meter.spend(200 + 30 * size_t{head.size} * static_cast<size_t>(end - first));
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
