#include "searches/learning/listed_counts.hpp"

#include <bit>

namespace posse {

ListedCounts::ListedCounts(const ClauseList& clauses, Var variables)
    : clauses_(clauses), occurrences_(variables), gains_(std::bit_ceil(size_t{variables})) {}

bool ListedCounts::attach(const Assignment& values) {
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

void ListedCounts::flip(Lit lit, std::vector<uint32_t>& satisfied,
                        std::vector<uint32_t>& falsified) {
  const int gain = gains_[lit.var()];
  shift<+1>(occurrences_[lit], lit.var(), satisfied);
  shift<-1>(occurrences_[~lit], lit.var(), falsified);
  gains_[lit.var()] = -gain;
}

template <int kStep>
void ListedCounts::shift(std::span<const uint32_t> clauses, Var var,
                         std::vector<uint32_t>& toggled) {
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

}  // namespace posse
