#include "searches/structure/cardinality.hpp"

#include <algorithm>
#include <bit>
#include <optional>

#include "cnf/clause_hash.hpp"
#include "cnf/occurrences.hpp"

namespace posse {
namespace {

constexpr size_t kLongest = 5;

/// Finds a short clause by its literals, in any order.
class ClauseTable {
 public:
  ClauseTable(const Formula& formula, Meter& meter)
      : formula_(formula), slots_(std::bit_ceil(2 * size_t{formula.size()} + 1), kEmpty) {
    for (uint32_t i = 0; i < formula.size(); ++i) {
      if (formula[i].size() <= kLongest) slot(formula[i]) = i;
      meter.spend(50);
    }
  }

  std::optional<uint32_t> find(Clause clause) {
    const uint32_t index = slot(clause);
    return index == kEmpty ? std::nullopt : std::optional(index);
  }

 private:
  static constexpr uint32_t kEmpty = UINT32_MAX;

  uint32_t& slot(Clause clause) {
    for (uint64_t hash = hash_of(clause);; ++hash) {
      uint32_t& index = slots_[hash & (slots_.size() - 1)];
      if (index == kEmpty || std::ranges::is_permutation(formula_[index], clause)) return index;
    }
  }

  const Formula& formula_;
  std::vector<uint32_t> slots_;
};

class Recovery {
 public:
  Recovery(const Formula& formula, Meter& meter, Ticks deadline)
      : formula_(formula),
        meter_(meter),
        deadline_(deadline),
        table_(formula, meter),
        occurrences_(occurrences_of(formula)),
        absorbed_(formula.size()) {}

  Cardinalities run() {
    Cardinalities result;
    for (uint32_t i = 0; i < formula_.size(); ++i) {
      if (absorbed_[i]) continue;
      const Clause clause = formula_[i];
      set_.assign(clause.begin(), clause.end());
      if (clause.size() >= 2 && clause.size() <= kLongest && meter_.spent() < deadline_)
        grow(clause);
      result.literals.add(set_);
      result.least.push_back(static_cast<uint32_t>(set_.size() - clause.size() + 1));
    }
    return result;
  }

 private:
  /// A literal that can join stands in a clause of the same length with each member.
  void grow(Clause seed) {
    const Lit rarest =
        std::ranges::min(seed, {}, [&](Lit lit) { return occurrences_[lit].size(); });
    const auto in_seed = [&](Lit lit) { return std::ranges::find(seed, lit) != seed.end(); };
    for (const uint32_t index : occurrences_[rarest]) {
      const Clause other = formula_[index];
      meter_.spend(10 + 3 * seed.size());
      if (meter_.spent() >= deadline_) return;
      if (other.size() != seed.size() ||
          static_cast<size_t>(std::ranges::count_if(other, in_seed)) + 1 != seed.size())
        continue;
      const Lit candidate = *std::ranges::find_if_not(other, in_seed);
      if (std::ranges::any_of(set_, [&](Lit lit) { return lit.var() == candidate.var(); }))
        continue;
      subset_.assign(1, candidate);
      found_.clear();
      if (!all_subsets_are_clauses(0, seed.size())) continue;
      set_.push_back(candidate);
      for (const uint32_t member : found_) absorbed_[member] = 1;
    }
  }

  /// Whether each way to fill subset_ up to `length` from set_[from...] gives a clause.
  bool all_subsets_are_clauses(size_t from, size_t length) {
    if (subset_.size() == length) {
      meter_.spend(60);
      const auto index = table_.find(subset_);
      if (index) found_.push_back(*index);
      return index.has_value();
    }
    bool all = true;
    for (size_t i = from; all && i < set_.size(); ++i) {
      subset_.push_back(set_[i]);
      all = all_subsets_are_clauses(i + 1, length);
      subset_.pop_back();
    }
    return all;
  }

  const Formula& formula_;
  Meter& meter_;
  Ticks deadline_;
  ClauseTable table_;
  Occurrences occurrences_;
  std::vector<uint8_t> absorbed_;
  std::vector<Lit> set_;
  std::vector<Lit> subset_;
  std::vector<uint32_t> found_;
};

}  // namespace

Cardinalities recover_cardinalities(const Formula& formula, Meter& meter, Ticks deadline) {
  return Recovery(formula, meter, deadline).run();
}

bool sum_is_unsatisfiable(const Cardinalities& constraints, std::span<const uint32_t> weights,
                          Var variables) {
  // Fewer than 2^32 literals with weights below 2^24 cannot overflow.
  LitMap<uint64_t> coefficient(variables);
  uint64_t demanded = 0;
  for (uint32_t i = 0; i < weights.size(); ++i) {
    demanded += uint64_t{weights[i]} * constraints.least[i];
    for (const Lit lit : constraints.literals[i]) coefficient[lit] += weights[i];
  }
  uint64_t attainable = 0;
  for (Var var = 0; var < variables; ++var)
    attainable += std::max(coefficient[Lit(var, true)], coefficient[Lit(var, false)]);
  return attainable < demanded;
}

}  // namespace posse
