#include "cdcl/trimming.hpp"

#include <cassert>

#include "cnf/grouped.hpp"

namespace posse::cdcl {
namespace {

class Trimmer {
 public:
  Trimmer(const Formula& formula, Clock& clock)
      : formula_(formula),
        clock_(clock),
        occurrences_(formula.variables(),
                     [&](const auto& put) {
                       for (uint32_t index = 0; index < formula.size(); ++index) {
                         for (const Lit lit : formula[index]) put(lit, index);
                         clock.spend(formula[index].size() / 2);
                       }
                     }),
        counts_(formula.variables()),
        in_clause_(formula.variables()),
        is_waiting_(formula.variables(), true),
        result_{{}, std::vector<bool>(formula.size())} {
    for (uint32_t index = 0; index < 2 * formula.variables(); ++index) {
      const Lit lit = Lit::from_index(index);
      counts_[lit] = static_cast<uint32_t>(occurrences_[lit].size());
    }
  }

  Trimming run() && {
    for (Var first = formula_.variables(); first-- > 0;) {
      for (due_.assign(1, first); !due_.empty();) {
        const Var var = due_.back();
        due_.pop_back();
        is_waiting_[var] = false;
        clock_.spend(1);
        if (!has_only_tautologies(Lit(var, true))) continue;
        for (const bool sign : {false, true}) remove_clauses_of(Lit(var, sign));
      }
    }
    return std::move(result_);
  }

 private:
  /// Those that are left. They move to the front of the list, so that the next call is quick.
  std::span<const uint32_t> clauses_of(Lit lit) {
    const std::span<uint32_t> all = occurrences_[lit];
    uint32_t found = 0;
    for (size_t i = 0; found < counts_[lit]; ++i) {
      assert(i < all.size());
      if (!result_.is_removed[all[i]]) all[found++] = all[i];
    }
    return all.first(found);
  }

  bool has_only_tautologies(Lit pivot) {
    // An XOR of four inputs has so many, and so has an AND of 64.
    constexpr uint64_t kMostPairs = 64;
    const uint64_t pairs = uint64_t{counts_[pivot]} * counts_[~pivot];
    if (pairs == 0 || pairs > kMostPairs) return pairs == 0;
    const auto clashes = [&](uint32_t other) {
      clock_.count(2 + formula_[other].size() / 4);
      return std::ranges::any_of(formula_[other], [&](Lit lit) { return in_clause_[~lit] != 0; });
    };
    const std::span<const uint32_t> others = clauses_of(~pivot);
    return std::ranges::all_of(clauses_of(pivot), [&](uint32_t index) {
      const Clause clause = formula_[index];
      clock_.count(2 + clause.size() / 2);
      for (const Lit lit : clause) in_clause_[lit] = lit.var() != pivot.var() ? 1 : 0;
      const bool all = std::ranges::all_of(others, clashes);
      for (const Lit lit : clause) in_clause_[lit] = 0;
      return all;
    });
  }

  void remove_clauses_of(Lit witness) {
    for (const uint32_t index : clauses_of(witness)) {
      // A repeated literal lists its clause twice.
      if (result_.is_removed[index]) continue;
      result_.is_removed[index] = true;
      result_.removals.push_back({index, witness});
      for (const Lit lit : formula_[index]) {
        assert(counts_[lit] > 0);
        --counts_[lit];
        if (lit.var() == witness.var() || is_waiting_[lit.var()]) continue;
        is_waiting_[lit.var()] = true;
        due_.push_back(lit.var());
      }
      clock_.spend(2 + formula_[index].size());
    }
    assert(counts_[witness] == 0);
  }

  const Formula& formula_;
  Clock& clock_;
  Grouped<uint32_t, Lit> occurrences_;
  /// Of the clauses that are left.
  LitMap<uint32_t> counts_;
  LitMap<uint8_t> in_clause_;
  /// By variable: it is in `due_`, or has yet to have its first turn.
  std::vector<bool> is_waiting_;
  std::vector<Var> due_;
  Trimming result_;
};

}  // namespace

Trimming trim(const Formula& formula, Clock& clock) { return Trimmer(formula, clock).run(); }

}  // namespace posse::cdcl
