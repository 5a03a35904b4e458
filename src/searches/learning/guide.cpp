#include "searches/learning/guide.hpp"

#include <cassert>

namespace posse {

namespace {

/// A block costs about as much time as 4 listed occurrences, and as much memory as 17.
constexpr uint64_t kOccurrencesWorthABlock = 4;

/// Whether the input's variables occur so often that it should be packed like the nogoods. The
/// search is the same either way.
bool packing_pays(const Formula& input) {
  const uint64_t blocks = input.size() / BitBlock::kBits + 1;
  return input.literals().size() >= kOccurrencesWorthABlock * blocks * input.variables();
}

}  // namespace

Guide::Guide(const ClauseList& clauses, const Formula& input, Assignment values, ClauseTies ties)
    : clauses_(clauses),
      listed_clauses_(packing_pays(input) ? 0 : input.size()),
      values_(std::move(values)),
      listed_(clauses, input.variables()),
      packed_(listed_clauses_, input.variables()),
      falsified_(clauses, input.size(), ties) {}

void Guide::attach(uint32_t index) {
  assert(index + 1 == clauses_.size());
  falsified_.grow();
  const bool satisfied =
      index < listed_clauses_ ? listed_.attach(values_) : packed_.attach(clauses_[index], values_);
  if (!satisfied) falsified_.insert(index);
}

void Guide::flip(Lit lit) {
  assert(!holds(values_, lit));
  make_true(values_, lit);
  made_.clear();
  broken_.clear();
  if (listed_clauses_ > 0) listed_.flip(lit, made_, broken_);
  packed_.flip(lit, made_, broken_);
  for (const uint32_t index : made_) falsified_.erase(index);
  for (const uint32_t index : broken_) falsified_.insert(index);
}

Lit Guide::choose_literal(VariableRule rule, std::span<const Lit> candidates, Random& random) {
  assert(!candidates.empty());
  if (rule == VariableRule::Random || candidates.size() == 1) {
    return candidates[random.below(candidates.size())];
  }
  ticks_ += 5 * candidates.size();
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
