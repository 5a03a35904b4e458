// The state under WalkSAT and probSAT: an assignment, its falsified clauses, and for each variable
// its break count, the number of clauses in which it is the only true literal.
//
// Each clause is one word: its number of true literals, and the XOR of their variables, which is
// the critical variable when the count is 1. The loops over occurrences do not branch, since
// whether a clause is critical cannot be predicted.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>

#include "base/prefetch.hpp"
#include "base/ticks.hpp"
#include "cnf/assignment.hpp"
#include "cnf/occurrences.hpp"
#include "flip/index_set.hpp"

namespace posse {

template <class Word>
class FlipState {
 public:
  using Count = std::conditional_t<sizeof(Word) == 4, uint8_t, uint32_t>;
  static constexpr unsigned kCountBits = 8 * sizeof(Count);
  static constexpr Word kCountMask = (Word{1} << kCountBits) - 1;

  static bool fits(const Formula& formula) {
    return formula.longest() <= kCountMask &&
           formula.variables() <= static_cast<Word>(~Word{0}) >> kCountBits;
  }

  explicit FlipState(const Formula& formula)
      : formula_(formula),
        occurrences_(occurrences_of(formula)),
        words_(formula.size()),
        breaks_(std::bit_ceil(size_t{formula.variables()} + 1)),
        falsified_(formula.size()),
        events_(occurrences_.longest() + 1) {}

  void start(const Assignment& values) {
    assert(fits(formula_) && values.size() == formula_.variables());
    values_ = values;
    std::ranges::fill(breaks_, 0);
    falsified_.clear();
    for (uint32_t i = 0; i < formula_.size(); ++i) {
      Word word = 0;
      for (const Lit lit : formula_[i]) {
        word = holds(values_, lit) ? (word ^ tag(lit.var())) + 1 : word;
      }
      words_[i] = word;
      breaks_[word >> kCountBits] += (word & kCountMask) == 1;
      if (word == 0) falsified_.insert(i);
    }
  }

  /// Makes the false literal `lit` true, and returns the work done.
  Ticks flip(Lit lit) {
    assert(!holds(values_, lit));
    assert(breaks_[lit.var()] == std::ranges::count_if(occurrences_[~lit], [&](uint32_t clause) {
             return (words_[clause] & kCountMask) == 1;
           }));
    const auto gaining = occurrences_[lit];
    const auto losing = occurrences_[~lit];
    if (large_) prefetch_clauses(gaining, losing, tag(lit.var()));
    const size_t satisfied = shift<+1>(gaining, tag(lit.var()));
    breaks_[lit.var()] = static_cast<uint32_t>(satisfied);
    for (size_t i = 0; i < satisfied; ++i) falsified_.erase(events_[i]);
    const size_t broken = shift<-1>(losing, tag(lit.var()));
    for (size_t i = 0; i < broken; ++i) falsified_.insert(events_[i]);
    make_true(values_, lit);
    return 110 + 3 * (gaining.size() + losing.size());
  }

  const Formula& formula() const { return formula_; }
  const Assignment& values() const { return values_; }
  const IndexSet& falsified() const { return falsified_; }
  uint32_t breaks(Var var) const { return breaks_[var]; }
  /// Hints that `var` may soon be flipped.
  void expect(Var var) const {
    prefetch(&breaks_[var]);
    for (const bool sign : {true, false}) prefetch(occurrences_[Lit(var, sign)].data());
  }

 private:
  static Word tag(Var var) { return static_cast<Word>(var) << kCountBits; }

  /// Lets the cache misses of a flip overlap, where they would otherwise come one after another.
  void prefetch_clauses(std::span<const uint32_t> gaining, std::span<const uint32_t> losing,
                        Word var_tag) const {
    for (const auto clauses : {gaining, losing}) {
      for (const uint32_t clause : clauses) prefetch(&words_[clause]);
    }
    for (const uint32_t clause : gaining) {
      const Word word = words_[clause];
      if (word == 0) falsified_.expect(clause);
      if ((word & kCountMask) == 1) prefetch(&breaks_[word >> kCountBits]);
    }
    for (const uint32_t clause : losing) {
      const Word others = (words_[clause] ^ var_tag) - 1;
      if (others == 0) falsified_.expect(clause);
      if ((others & kCountMask) == 1) prefetch(&breaks_[others >> kCountBits]);
    }
  }

  /// The `clauses` gain (+1) or lose (-1) a true literal. Those in which it is the only one are
  /// put in events_, and counted.
  template <int kStep>
  size_t shift(std::span<const uint32_t> clauses, Word var_tag) {
    assert(clauses.size() < events_.size());
    Word* const words = words_.data();
    uint32_t* const breaks = breaks_.data();
    uint32_t* const events = events_.data();
    size_t alone = 0;
    // `others` is the clause's word without this literal.
    const auto account = [&](uint32_t clause, Word others) {
      breaks[others >> kCountBits] -= (others & kCountMask) == 1 ? static_cast<uint32_t>(kStep) : 0;
      events[alone] = clause;
      alone += others == 0;
    };
    const auto update = [&](uint32_t clause) {
      const Word before = words[clause];
      assert((before & kCountMask) != (kStep > 0 ? kCountMask : 0));
      const Word after = words[clause] = (before ^ var_tag) + static_cast<Word>(kStep);
      return kStep > 0 ? before : after;
    };
    if (!sifting_) {
      for (const uint32_t clause : clauses) account(clause, update(clause));
      return alone;
    }
    // Wide clauses mostly have true literals to spare, so it pays to sift them first. In a large
    // formula it spares cache misses on break counts that do not change.
    size_t sifted = 0;
#pragma GCC unroll 4
    for (const uint32_t clause : clauses) {
      events[sifted] = clause;
      sifted += static_cast<Count>(update(clause)) < 2;
    }
    for (size_t i = 0; i < sifted; ++i) {
      const Word word = words[events[i]];
      account(events[i], kStep > 0 ? (word ^ var_tag) - 1 : word);
    }
    return alone;
  }

  Formula formula_;
  bool large_ = formula_.size() > 200'000;
  bool sifting_ = large_ || formula_.literals().size() > 9 * size_t{formula_.size()} / 2;
  Occurrences occurrences_;
  Assignment values_;
  std::vector<Word> words_;
  std::vector<uint32_t> breaks_;  // a power of two long, so that any XOR of variables is an index
  IndexSet falsified_;
  std::vector<uint32_t> events_;
};

}  // namespace posse
