// Bounded variable addition (Manthey, Heule and Biere, HVC 2012).
//
// A clause without one of its literals is a *quotient* of that literal. If each of m literals forms
// a clause with each of n quotients, a new variable x replaces those m * n clauses by m + n: one of
// x and each literal, and one of not x and each quotient. Resolving on x gives the old clauses
// back, so the models stay the same once x is dropped. A pairwise at-most-one constraint shrinks to
// about three clauses a literal.
//
// Such a product is grown greedily from one literal. Of equally good next literals the one nearest
// to the first is taken, which keeps a product within one constraint (after Haberlandt, Green and
// Heule, SAT 2023). Here the nearest is the one that shares most quotients with it.

#include "cdcl/simplify/techniques.hpp"

#include <cassert>
#include <functional>
#include <queue>

#include "base/radix_sort.hpp"
#include "cdcl/simplify/quotients.hpp"
#include "cdcl/state/collect.hpp"

namespace posse::cdcl {
namespace {

/// The clauses that a product of so many literals and quotients saves.
int64_t product_saving(size_t literals, size_t quotients) {
  return static_cast<int64_t>(literals * quotients) - static_cast<int64_t>(literals + quotients);
}

class Factoring {
 public:
  Factoring(Database& db, Budget& budget, uint32_t bound)
      : db_(db), budget_(budget), bound_(bound), graph_(db, budget) {}

  void run() {
    // What a clause less is worth, in steps: the search visits it again and again.
    constexpr Steps kStepsPerSavedClause = 500;
    fit_tables();
    for (Var var = 0; var < db_.variables(); ++var) {
      db_.clock.spend(2);
      if (!db_.flags[var].factor) continue;
      db_.flags[var].factor = false;
      for (const bool sign : {false, true}) schedule(Lit(var, sign));
    }
    while (!due_.empty() && !budget_.exhausted()) {
      const uint64_t entry = due_.top();
      const Lit first = Lit::from_index(static_cast<uint32_t>(entry));
      due_.pop();
      db_.clock.spend(10);
      if (graph_.degree(first) < entry >> 32) {
        schedule(first);
      } else if (const int64_t saving = grow_product(first); saving > bound_) {
        if (!db_.proof.reserve_variable()) break;
        remove_product();
        const Var var = add_definition();
        for (const Lit lit : {first, Lit(var, false), Lit(var, true)}) schedule(lit);
        budget_.extend(kStepsPerSavedClause * static_cast<Steps>(saving));
      }
    }
    for (; !due_.empty(); due_.pop()) {
      db_.flags[Lit::from_index(static_cast<uint32_t>(due_.top())).var()].factor = true;
      db_.clock.spend(10);
    }
  }

 private:
  /// A literal that may join the product, and the quotients that it shares with the first one.
  struct Candidate {
    Lit lit;
    uint32_t nearness;
  };

  void fit_tables() {
    shared_.resize(db_.variables());
    counted_.resize(2 * size_t{db_.variables()} + 1);
    marked_.resize(graph_.size());
  }

  void schedule(Lit lit) {
    // A product of binary clauses that saves anything has a literal with three of them.
    if (const size_t degree = graph_.degree(lit); degree >= 3)
      due_.push(keyed(degree, lit.index()));
  }

  void find_candidates() {
    Lit* end = counted_.data();
    uint32_t* const shared = shared_.data();
    for (const Quotient quotient : quotients_) {
      graph_.for_each_literal(quotient, [&](Lit lit, Ref /*ref*/) {
        *end = lit;
        end += shared[lit.index()]++ == 0;
      });
    }
    candidates_.clear();
    for (const Lit lit : std::span(counted_.data(), end)) {
      if (shared_[lit] > 1 && lit != factors_[0])
        candidates_.push_back({lit, shared_[lit]});
      else
        shared_[lit] = 0;
    }
    db_.clock.spend(static_cast<Steps>(end - counted_.data()) / 2);
  }

  /// Takes the best one out of `candidates_`, or returns kNoLit.
  Lit take_candidate() {
    db_.clock.spend(2 + candidates_.size() / 2);
    std::erase_if(candidates_, [&](const Candidate& candidate) {
      if (shared_[candidate.lit] > 1) return false;
      shared_[candidate.lit] = 0;
      return true;
    });
    if (candidates_.empty()) return kNoLit;
    const auto best = std::ranges::max_element(candidates_, {}, [&](const Candidate& candidate) {
      return std::tuple(shared_[candidate.lit], candidate.nearness, candidate.lit);
    });
    const Lit lit = std::exchange(*best, candidates_.back()).lit;
    candidates_.pop_back();
    return lit;
  }

  /// Moves those of the first `live` quotients to the front that `lit` has, and counts them.
  size_t keep_quotients_of(Lit lit, size_t live) {
    const size_t kept = std::exchange(shared_[lit], 0);
    assert(kept > 1 && kept <= live && live <= quotients_.size());
    if (kept == live) return kept;
    const std::span<Quotient> all(quotients_.data(), live);
    for (const Quotient quotient : all) marked_[quotient] = 1;
    graph_.for_each_quotient(lit, [&](Quotient quotient) { marked_[quotient] = 0; });
    size_t front = 0;
    for (Quotient& quotient : all) {
      if (std::exchange(marked_[quotient], 0) == 0) std::swap(quotient, all[front++]);
    }
    assert(front == kept);
    db_.clock.spend(live / 2);

    // The counts are corrected from whichever part is smaller. Other literals' counts stay 0.
    uint32_t* const shared = shared_.data();
    if (2 * kept >= live) {
      for (const Quotient quotient : all.subspan(kept)) {
        graph_.for_each_literal(
            quotient, [&](Lit other, Ref) { shared[other.index()] -= shared[other.index()] != 0; });
      }
      return kept;
    }
    for (const Candidate& candidate : candidates_) shared_[candidate.lit] = 1;
    for (const Quotient quotient : all.first(kept)) {
      graph_.for_each_literal(
          quotient, [&](Lit other, Ref) { shared[other.index()] += shared[other.index()] != 0; });
    }
    for (const Candidate& candidate : candidates_) --shared_[candidate.lit];
    return kept;
  }

  /// Leaves the best product that it finds in `factors_` and `quotients_`, and returns its saving.
  int64_t grow_product(Lit first) {
    assert(shared_[first] == 0);
    factors_.assign(1, first);
    quotients_.clear();
    graph_.for_each_quotient(first, [&](Quotient quotient) {
      if (graph_.degree(quotient) > 1) quotients_.push_back(quotient);
    });
    db_.clock.spend(10 + quotients_.size());
    find_candidates();
    // Each step keeps a prefix of the quotients, so the best step can be gone back to.
    int64_t best = 0;
    size_t best_factors = 0;
    size_t best_quotients = 0;
    size_t live = quotients_.size();
    for (Lit next = take_candidate(); next != kNoLit; next = take_candidate()) {
      const size_t most_factors = factors_.size() + 1 + candidates_.size();
      if (product_saving(most_factors, shared_[next]) <= std::max(best, bound_)) {
        shared_[next] = 0;
        break;
      }
      factors_.push_back(next);
      live = keep_quotients_of(next, live);
      if (product_saving(factors_.size(), live) <= best) continue;
      best = product_saving(factors_.size(), live);
      best_factors = factors_.size();
      best_quotients = live;
    }
    for (const Candidate& candidate : candidates_) shared_[candidate.lit] = 0;
    factors_.resize(best_factors);
    quotients_.resize(best_quotients);
    return best;
  }

  void remove_product() {
    assert(product_saving(factors_.size(), quotients_.size()) > bound_);
    const auto is_factor = [&](Lit lit) { return shared_[lit] != 0; };
    [[maybe_unused]] size_t removed = 0;
    for (const Lit lit : factors_) shared_[lit] = 1;
    for (const Quotient quotient : quotients_) {
      assert(marked_[quotient] == 0);
      marked_[quotient] = 1;
      if (graph_.is_long(quotient)) {
        graph_.for_each_literal(quotient, [&](Lit lit, Ref ref) {
          if (!is_factor(lit)) return;
          db_.discard(db_.arena[ref]);
          ++removed;
        });
        continue;
      }
      const Lit only = graph_.only_literal(quotient);
      db_.clock.spend(2 + graph_.degree(quotient) / 3);
      const uint32_t binaries = db_.watches.filter_binaries(only, std::not_fn(is_factor));
      db_.note_lost({&only, 1});
      assert(binaries == factors_.size() && binaries <= db_.binary_clauses);
      db_.binary_clauses -= binaries;
      removed += binaries;
    }
    assert(removed == factors_.size() * quotients_.size());
    for (const Lit lit : factors_) {
      db_.clock.spend(2 + db_.watches.binaries(lit).size() / 3);
      db_.watches.filter_binaries(lit,
                                  [&](Lit other) { return !marked_[graph_.of_literal(other)]; });
      shared_[lit] = 0;
    }
    db_.note_lost(factors_);
    for (const Quotient quotient : quotients_) marked_[quotient] = 0;
  }

  /// The clauses with the positive literal have no resolvents yet. Those with the negative one then
  /// resolve to the product, which stays in the proof until garbage is collected.
  Var add_definition() {
    const Var var = db_.activate(db_.names.new_id(kNoVar));
    ++db_.statistics.added_variables;
    fit_tables();
    for (const Lit lit : factors_) {
      db_.proof.define(std::array{Lit(var, true), lit});
      db_.add_binary(Lit(var, true), lit);
    }
    std::vector<Lit> clause;
    for (const Quotient quotient : quotients_) {
      clause.assign(1, Lit(var, false));
      graph_.spell(quotient, clause);
      assert(clause.size() >= 2);
      db_.proof.define(clause);
      if (clause.size() == 2)
        db_.add_binary(clause[0], clause[1]);
      else
        db_.store(clause, {}, true);
    }
    db_.clock.spend(50 + 2 * (factors_.size() + quotients_.size()));
    return var;
  }

  Database& db_;
  Budget& budget_;
  int64_t bound_;
  Quotients graph_;
  /// Literals, keyed by their degree when they entered.
  std::priority_queue<uint64_t> due_;

  std::vector<Lit> factors_;
  std::vector<Quotient> quotients_;
  std::vector<Candidate> candidates_;
  /// For the candidates, how many of the live quotients each has.
  LitMap<uint32_t> shared_;
  /// Room for every literal, and for one more.
  std::vector<Lit> counted_;
  /// By quotient, and all 0 between uses.
  std::vector<uint8_t> marked_;
};

}  // namespace

void factor(Database& db, Budget budget, uint32_t bound) {
  assert(db.is_clean() && !db.refuted);
  if (budget.exhausted()) return;
  const Var before = db.variables();
  Factoring(db, budget, bound).run();
  if (db.variables() > before) collect_all(db);
}

}  // namespace posse::cdcl
