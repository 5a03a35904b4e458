#include "searches/structure/brute/peeling.hpp"

#include <deque>

#include "cnf/occurrences.hpp"
#include "searches/structure/brute/clash.hpp"
#include "searches/structure/brute/forcing.hpp"

namespace posse::brute {
namespace {

class Peeling {
 public:
  Peeling(const Formula& formula, Meter& meter)
      : formula_(formula),
        meter_(meter),
        occurrences_(occurrences_of(formula)),
        test_(formula, meter),
        gone_(formula.size()),
        left_(formula.variables()),
        clash_(formula.variables()),
        queued_(formula.variables()),
        peeled_(formula.variables()) {
    for (const Lit lit : formula.literals()) ++left_[lit];
    meter.spend(12 * formula.literals().size());
  }

  std::vector<uint8_t> run() && {
    constexpr int kMostLongRoots = 4;
    for (uint32_t i = 0; i < formula_.size(); ++i) {
      if (formula_[i].size() == 1) remove(i);
    }
    peel_queued();
    for (Var var = 0; var < formula_.variables(); ++var) enqueue(var);
    peel_queued();
    for (int round = 0; round < kMostLongRoots; ++round) {
      remove_longest();
      peel_queued();
    }
    return std::move(peeled_);
  }

 private:
  void enqueue(Var var) {
    if (std::exchange(queued_[var], 1) == 0) queue_.push_back(var);
  }
  void remove(uint32_t i) {
    if (std::exchange(gone_[i], 1) != 0) return;
    for (const Lit lit : formula_[i]) {
      --left_[lit];
      enqueue(lit.var());
    }
    meter_.spend(5 * formula_[i].size());
  }
  void remove_longest() {
    const auto length = [&](uint32_t i) { return gone_[i] != 0 ? 0 : formula_[i].size(); };
    uint32_t longest = 0;
    for (uint32_t i = 1; i < formula_.size(); ++i)
      longest = length(i) > length(longest) ? i : longest;
    meter_.spend(formula_.size());
    if (formula_.size() > 0) remove(longest);
  }

  bool clash(Clause first, Lit pivot, std::span<const uint32_t> others) {
    clash_.set(first, pivot.var());
    const bool all = std::ranges::all_of(others, [&](uint32_t i) {
      meter_.spend(4 + formula_[i].size());
      return clash_.clashes(formula_[i]);
    });
    meter_.spend(2 * first.size());
    return all;
  }

  /// The clauses of `lit` that are left. They are moved to the front of its list.
  std::span<const uint32_t> remaining(Lit lit) {
    const std::span<uint32_t> all = occurrences_[lit];
    size_t kept = 0;
    for (size_t next = 0; kept < left_[lit]; ++next) {
      if (gone_[all[next]] == 0) std::swap(all[kept++], all[next]);
      meter_.spend(2);
    }
    return all.first(kept);
  }

  bool is_unread_gate(Var var) {
    constexpr uint64_t kMostPairs = 1 << 14;
    constexpr size_t kLongestBesideAnd = 16;
    const Lit lit(var, true);
    const uint64_t pairs = uint64_t{left_[lit]} * left_[~lit];
    if (pairs == 0) return left_[lit] + left_[~lit] > 0;
    if (pairs > kMostPairs) return false;
    const ForcingTest::Sides sides{remaining(~lit), remaining(lit)};
    // Reading a long clause for each of its variables would take quadratic time.
    const auto is_long = [&](uint32_t i) {
      return formula_[i].size() > kLongestBesideAnd + sides[0].size() + sides[1].size();
    };
    const auto resolves_to_nothing = [&](uint32_t i) { return clash(formula_[i], lit, sides[0]); };
    return std::ranges::none_of(sides[0], is_long) && std::ranges::none_of(sides[1], is_long) &&
           std::ranges::all_of(sides[1], resolves_to_nothing) && test_.forces(var, sides);
  }

  void peel_queued() {
    for (; !queue_.empty(); queue_.pop_front()) {
      const Lit lit(queue_.front(), true);
      peeled_[lit.var()] = is_unread_gate(lit.var()) ? 1 : 0;
      queued_[lit.var()] = peeled_[lit.var()];
      if (peeled_[lit.var()] == 0) continue;
      for (const Lit side : {lit, ~lit}) {
        for (const uint32_t i : occurrences_[side]) remove(i);
      }
    }
  }

  const Formula& formula_;
  Meter& meter_;
  Occurrences occurrences_;
  ForcingTest test_;
  std::vector<uint8_t> gone_;
  LitMap<uint32_t> left_;
  ClashTest clash_;
  /// Stays set for a variable that is taken off.
  std::vector<uint8_t> queued_;
  std::vector<uint8_t> peeled_;
  std::deque<Var> queue_;
};

}  // namespace

std::vector<uint8_t> peel_gates(const Formula& formula, Meter& meter) {
  return Peeling(formula, meter).run();
}

}  // namespace posse::brute
