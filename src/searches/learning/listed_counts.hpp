// How many literals of each clause CH-SAT's assignment I makes true, kept through occurrence lists,
// and for each variable, by how much its flip would lower the number of false clauses. A flip
// updates both, so considering a variable takes constant time.
#pragma once

#include <optional>

#include "base/ticks.hpp"
#include "cnf/assignment.hpp"

namespace posse {

class ListedCounts {
 public:
  ListedCounts(const ClauseList& clauses, Var variables);

  /// Takes in the next clause of the list. True if `values` satisfies it.
  bool attach(const Assignment& values);
  /// Makes the false literal `lit` true. Appends the clauses that become true, and those that
  /// become false, in ascending order.
  void flip(Lit lit, std::vector<uint32_t>& satisfied, std::vector<uint32_t>& falsified);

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
  void shift(std::span<const uint32_t> clauses, Var var, std::vector<uint32_t>& toggled);

  const ClauseList& clauses_;
  LitMap<std::vector<uint32_t>> occurrences_;
  std::vector<Word> words_;
  std::vector<int> gains_;        // a power of two long, so that any XOR of variables is an index
  std::vector<uint32_t> sifted_;  // room for the longest list of occurrences
  Ticks ticks_ = 0;
};

}  // namespace posse
