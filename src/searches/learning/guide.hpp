// CH-SAT's complete assignment I, which guides the choice of the next variable, with the paper's
// rules c.1 to c.4 for clauses and v.1 to v.4 for variables. Its cost counts added clauses too.
#pragma once

#include <cassert>

#include "cnf/assignment.hpp"
#include "searches/learning/false_clauses.hpp"
#include "searches/learning/listed_counts.hpp"
#include "searches/learning/packed_counts.hpp"

namespace posse {

enum class VariableRule { Random, Best, FirstImprovement };

class Guide {
 public:
  /// `clauses` will begin with those of `input`; the rest are added nogoods.
  Guide(const ClauseList& clauses, const Formula& input, Assignment values, ClauseTies ties)
      : clauses_(clauses),
        listed_clauses_(packing_pays(input) ? 0 : input.size()),
        values_(std::move(values)),
        listed_(clauses, input.variables()),
        packed_(listed_clauses_, input.variables()),
        falsified_(clauses, input.size(), ties) {}

  /// Takes in the clause that was just appended to the list.
  void attach(uint32_t index) {
    assert(index + 1 == clauses_.size());
    falsified_.grow();
    const bool satisfied = index < listed_clauses_ ? listed_.attach(values_)
                                                   : packed_.attach(clauses_[index], values_);
    if (!satisfied) falsified_.insert(index);
  }

  /// Changes I, if need be, so that `lit` holds.
  void adopt(Lit lit) {
    if (!holds(values_, lit)) flip(lit);
  }

  const Assignment& values() const { return values_; }
  uint32_t cost() const { return falsified_.size(); }
  uint32_t falsified_input() const { return falsified_.of_input(); }
  /// By how much making the false literal `lit` true lowers the cost.
  int gain(Lit lit) { return listed_.gain(lit.var()) + packed_.gain(lit); }
  /// The first clause that passes `test`, among those with `lit` whose other literals are all
  /// false.
  template <class Test>
  std::optional<uint32_t> find_resting_on(Lit lit, Test test) {
    const bool held = holds(values_, lit);
    const auto listed = listed_.find(lit, held ? 1 : 0, test);
    return listed ? listed : packed_.find(lit.negated_if(held), held, test);
  }

  /// A clause that I leaves false.
  uint32_t choose_clause(ClauseRule rule, Random& random) const {
    return falsified_.choose(rule, random);
  }

  /// One of `candidates`, which are false under I.
  Lit choose_literal(VariableRule rule, std::span<const Lit> candidates, Random& random) {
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

  Ticks take_ticks() {
    return std::exchange(ticks_, 0) + listed_.take_ticks() + packed_.take_ticks();
  }

 private:
  /// Whether the input's variables occur so often that it should be packed like the nogoods. The
  /// search is the same either way.
  static bool packing_pays(const Formula& input) {
    // A block costs about as much time as 4 listed occurrences, and as much memory as 17.
    constexpr uint64_t kOccurrencesWorthABlock = 4;
    const uint64_t blocks = input.size() / BitBlock::kBits + 1;
    return input.literals().size() >= kOccurrencesWorthABlock * blocks * input.variables();
  }

  void flip(Lit lit) {
    assert(!holds(values_, lit));
    make_true(values_, lit);
    made_.clear();
    broken_.clear();
    if (listed_clauses_ > 0) listed_.flip(lit, made_, broken_);
    packed_.flip(lit, made_, broken_);
    for (const uint32_t index : made_) falsified_.erase(index);
    for (const uint32_t index : broken_) falsified_.insert(index);
  }

  const ClauseList& clauses_;
  uint32_t listed_clauses_;  // the rest are packed
  Assignment values_;
  ListedCounts listed_;
  PackedCounts packed_;
  std::vector<uint32_t> made_;    // the clauses that the last flip satisfied
  std::vector<uint32_t> broken_;  // and those that it falsified
  FalseClauses falsified_;
  Ticks ticks_ = 0;
};

}  // namespace posse
