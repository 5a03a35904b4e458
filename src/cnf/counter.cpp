#include "cnf/counter.hpp"

#include <algorithm>

#include "cnf/encode.hpp"

namespace posse {
namespace {

/// Entry i stands for "more than i inputs are true".
using Count = std::vector<Lit>;

Count every_other(Clause count, size_t first) {
  Count half;
  for (size_t i = first; i < count.size(); i += 2) half.push_back(count[i]);
  return half;
}

class Counter {
 public:
  /// A bound needs only one half of each definition.
  enum class Errs { Low, High };

  Counter(Errs errs, size_t largest_direct, Var& variables, ClauseList& clauses)
      : errs_(errs), largest_direct_(largest_direct), variables_(variables), clauses_(clauses) {}

  /// Has at most `most` entries.
  Count count(Clause inputs, size_t most) {
    if (inputs.size() == 1) return {inputs[0]};
    const Count first = count(inputs.first(inputs.size() / 2), most);
    return merge(first, count(inputs.subspan(inputs.size() / 2), most), most);
  }

 private:
  Count merge(Clause first, Clause second, size_t most) {
    first = first.first(std::min(first.size(), most));
    second = second.first(std::min(second.size(), most));
    if (first.empty()) return {second.begin(), second.end()};
    if (second.empty()) return {first.begin(), first.end()};
    if (first.size() * second.size() <= largest_direct_) return merge_directly(first, second, most);
    const Count odd = merge(every_other(first, 0), every_other(second, 0), most / 2 + 1);
    const Count even = merge(every_other(first, 1), every_other(second, 1), most / 2);
    const auto entry = [](Clause count, size_t i) {
      return i < count.size() ? count.subspan(i, 1) : Clause();
    };
    Count sum{odd[0]};
    for (size_t i = 0; sum.size() < std::min(most, first.size() + second.size()); ++i) {
      for (const Lit lit : merge(entry(odd, i + 1), entry(even, i), most - sum.size()))
        sum.push_back(lit);
    }
    return sum;
  }

  Count merge_directly(Clause first, Clause second, size_t most) {
    Count sum(std::min(most, first.size() + second.size()));
    for (Lit& lit : sum) lit = Lit(variables_++, true);
    for (size_t i = 0; i <= first.size(); ++i) {
      for (size_t j = 0; j <= second.size(); ++j) relate(first, i, second, j, sum);
    }
    return sum;
  }

  /// What follows for `sum` if the counts are i and j.
  void relate(Clause first, size_t i, Clause second, size_t j, const Count& sum) {
    std::vector<Lit>& literals = clauses_.literals;
    if (errs_ == Errs::Low) {
      if (i + j >= sum.size()) return;
      if (i < first.size()) literals.push_back(first[i]);
      if (j < second.size()) literals.push_back(second[j]);
      literals.push_back(~sum[i + j]);
    } else {
      if (i + j == 0 || i + j > sum.size()) return;
      if (i > 0) literals.push_back(~first[i - 1]);
      if (j > 0) literals.push_back(~second[j - 1]);
      literals.push_back(sum[i + j - 1]);
    }
    clauses_.close();
  }

  Errs errs_;
  size_t largest_direct_;
  Var& variables_;
  ClauseList& clauses_;
};

}  // namespace

void encode_at_least(Clause literals, uint32_t least, Var& variables, ClauseList& clauses,
                     size_t largest_direct) {
  constexpr size_t kMostPairwise = 16;
  if (least == 0) return;
  if (least == 1) return clauses.add(literals);
  if (least > literals.size()) return clauses.close();
  const size_t most_false = literals.size() - least;
  if (most_false == 0) {
    for (const Lit lit : literals) clauses.add({lit});
  } else if (most_false == 1 && literals.size() <= kMostPairwise) {
    add_at_most_one(clauses, negation(literals));
  } else if (least <= most_false) {
    Counter counter(Counter::Errs::Low, largest_direct, variables, clauses);
    clauses.add({counter.count(literals, least).back()});
  } else {
    Counter counter(Counter::Errs::High, largest_direct, variables, clauses);
    clauses.add({~counter.count(negation(literals), most_false + 1).back()});
  }
}

}  // namespace posse
