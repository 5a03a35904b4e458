#include "engines/learning/guide.hpp"

#include <algorithm>
#include <cassert>

namespace posse {

Guide::Guide(const ClauseList& clauses, uint32_t input_clauses, Assignment values)
    : clauses_(clauses),
      input_clauses_(input_clauses),
      values_(std::move(values)),
      occurrences_(static_cast<Var>(values_.size())) {}

void Guide::attach(uint32_t index) {
  assert(index == states_.size());
  State& state = states_.emplace_back();
  for (const Lit lit : clauses_[index]) {
    occurrences_[lit].push_back(index);
    state.true_count += holds(values_, lit) ? 1 : 0;
  }
  if (state.true_count == 0) mark_falsified(index);
  ticks_ += 25 * clauses_[index].size();
}

void Guide::adopt(Lit lit) {
  if (holds(values_, lit)) return;
  make_true(values_, lit);
  for (const uint32_t index : occurrences_[lit]) {
    if (states_[index].true_count++ == 0) mark_satisfied(index);
  }
  for (const uint32_t index : occurrences_[~lit]) {
    if (--states_[index].true_count == 0) mark_falsified(index);
  }
  ticks_ += 60 + 2 * (occurrences_[lit].size() + occurrences_[~lit].size());
}

std::vector<uint32_t>& Guide::bucket(uint32_t index) {
  return falsified_[origin(index)][std::min<size_t>(clauses_[index].size(), kLengths - 1)];
}

void Guide::mark_falsified(uint32_t index) {
  std::vector<uint32_t>& members = bucket(index);
  states_[index].position = static_cast<uint32_t>(members.size());
  members.push_back(index);
  ++falsified_in_[origin(index)];
}

void Guide::mark_satisfied(uint32_t index) {
  std::vector<uint32_t>& members = bucket(index);
  members[states_[index].position] = members.back();
  states_[members.back()].position = states_[index].position;
  members.pop_back();
  --falsified_in_[origin(index)];
}

uint32_t Guide::choose_clause(ClauseRule rule, Random& random) const {
  assert(cost() > 0);
  const bool prefer_added = rule == ClauseRule::RandomAdded || rule == ClauseRule::ShortestAdded;
  const bool shortest = rule == ClauseRule::Shortest || rule == ClauseRule::ShortestAdded;
  const bool only_added = prefer_added && falsified_in_[1] > 0;
  size_t place = shortest ? 0 : random.below(only_added ? falsified_in_[1] : cost());
  for (uint32_t length = 0;; ++length) {
    const auto input = only_added ? std::span<const uint32_t>() : falsified_[0][length];
    const auto added = std::span(falsified_[1][length]);
    const size_t count = input.size() + added.size();
    if (shortest && count > 0) place = random.below(count);
    if (place < count) return place < input.size() ? input[place] : added[place - input.size()];
    place -= count;
  }
}

int Guide::gain(Lit lit) {
  int gain = 0;
  for (const uint32_t index : occurrences_[lit]) gain += states_[index].true_count == 0 ? 1 : 0;
  for (const uint32_t index : occurrences_[~lit]) gain -= states_[index].true_count == 1 ? 1 : 0;
  ticks_ += 30 + occurrences_[lit].size() + occurrences_[~lit].size();
  return gain;
}

Lit Guide::choose_literal(VariableRule rule, std::span<const Lit> candidates, Random& random) {
  if (rule == VariableRule::Random || candidates.size() == 1) {
    return candidates[random.below(candidates.size())];
  }
  Lit best;
  int best_gain = INT32_MIN;
  uint32_t ties = 0;
  for (const Lit lit : candidates) {
    const int lit_gain = gain(lit);
    if (lit_gain > 0 && rule == VariableRule::FirstImprovement) return lit;
    if (lit_gain < best_gain) continue;
    ties = lit_gain > best_gain ? 1 : ties + 1;
    best_gain = lit_gain;
    if (random.below(ties) == 0) best = lit;
  }
  return best;
}

}  // namespace posse
