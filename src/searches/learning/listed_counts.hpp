// How many literals of each clause CH-SAT's assignment I makes true, kept through occurrence lists,
// and for each variable, by how much its flip would lower the number of false clauses. A flip
// updates both, so considering a variable takes constant time.
#pragma once

#include <bit>
#include <optional>

#include "base/ticks.hpp"
#include "cnf/assignment.hpp"

namespace posse {

class ListedCounts {
 public:
  ListedCounts(const ClauseList& clauses, Var variables)
      : clauses_(clauses), occurrences_(variables), gains_(std::bit_ceil(size_t{variables})) {}

  /// Takes in the next clause of the list. True if `values` satisfies it.
  bool attach(const Assignment& values) {
    const auto index = static_cast<uint32_t>(words_.size());
    const Clause clause = clauses_[index];
    Word word = 0;
    for (const Lit lit : clause) {
      occurrences_[lit].push_back(index);
      if (occurrences_[lit].size() > sifted_.size()) sifted_.emplace_back();
      word = holds(values, lit) ? (word ^ tag(lit.var())) + 1 : word;
    }
    words_.push_back(word);
    if (count_in(word) == 1) --gains_[variable_in(word)];
    if (count_in(word) == 0) {
      for (const Lit lit : clause) ++gains_[lit.var()];
    }
    ticks_ += 25 * clause.size();
    return count_in(word) > 0;
  }

  /// Makes the false literal `lit` true. Appends the clauses that become true, and those that
  /// become false, in ascending order.
  void flip(Lit lit, std::vector<uint32_t>& satisfied, std::vector<uint32_t>& falsified) {
    const int gain = gains_[lit.var()];
    shift<+1>(occurrences_[lit], lit.var(), satisfied);
    shift<-1>(occurrences_[~lit], lit.var(), falsified);
    gains_[lit.var()] = -gain;
  }

  int gain(Var var) const { return gains_[var]; }
  /// The first clause that has `lit` and `true_count` true literals, and passes `test`.
  template <class Test>
  std::optional<uint32_t> find(Lit lit, uint32_t true_count, Test test) {
    ticks_ += 10 + 2 * occurrences_[lit].size();
    for (const uint32_t index : occurrences_[lit]) {
      if (count_in(words_[index]) == true_count && test(index)) return index;
    }
    return std::nullopt;
  }

  Ticks take_ticks() { return std::exchange(ticks_, 0); }

 private:
  /// A clause's number of true literals, and above it the XOR of their variables, which names the
  /// variable when there is only one.
  using Word = uint64_t;
  static uint32_t count_in(Word word) { return static_cast<uint32_t>(word); }
  static Var variable_in(Word word) { return static_cast<Var>(word >> 32); }
  static Word tag(Var var) { return Word{var} << 32; }

  /// The `clauses` gain (+1) or lose (-1) a true literal of `var`. Those in which it is the only
  /// one are appended to `toggled`.
  template <int kStep>
  void shift(std::span<const uint32_t> clauses, Var var, std::vector<uint32_t>& toggled) {
    Word* const words = words_.data();
    int* const gains = gains_.data();
    uint32_t* const sifted = sifted_.data();
    // How many other literals are true cannot be predicted, so this loop does not branch on it.
    size_t alone = 0;
    for (const uint32_t index : clauses) {
      const Word before = words[index];
      const Word after = words[index] = (before ^ tag(var)) + static_cast<Word>(kStep);
      const Word others = kStep > 0 ? before : after;
      gains[variable_in(others)] += count_in(others) == 1 ? kStep : 0;
      sifted[alone] = index;
      alone += others == 0 ? 1 : 0;
    }
    for (const uint32_t index : std::span(sifted, alone)) {
      for (const Lit lit : clauses_[index]) gains[lit.var()] -= kStep;
      toggled.push_back(index);
      ticks_ += 25 + clauses_[index].size();
    }
    ticks_ += 20 + 3 * clauses.size();
  }

  const ClauseList& clauses_;
  LitMap<std::vector<uint32_t>> occurrences_;
  std::vector<Word> words_;
  std::vector<int> gains_;        // a power of two long, so that any XOR of variables is an index
  std::vector<uint32_t> sifted_;  // room for the longest list of occurrences
  Ticks ticks_ = 0;
};

}  // namespace posse
