// Bounded variable elimination (Eén and Biere, SAT 2005). A variable's clauses are replaced by
// their resolvents on it, if those are hardly more. The result has exactly the old models without
// that variable, and the old clauses go to the removed clauses, which extend a model again.

#include "cdcl/simplify/techniques.hpp"

#include <algorithm>
#include <cassert>
#include <queue>

#include "base/radix_sort.hpp"
#include "cdcl/simplify/definition.hpp"
#include "cdcl/simplify/occurrence_lists.hpp"

namespace posse::cdcl {
namespace {

constexpr uint32_t kMostOccurrences = 2000;
constexpr size_t kLongestResolvent = 100;

class Eliminator {
 public:
  Eliminator(Database& db, uint32_t growth, bool with_definitions)
      : db_(db),
        growth_(growth),
        with_definitions_(with_definitions),
        lists_(db),
        finder_(db.variables(), db.clock),
        queued_(db.variables(), kNotQueued),
        in_clause_(db.variables()) {
    for (Var var = 0; var < db.variables(); ++var) enqueue(var);
  }

  size_t bytes() const { return db_.arena.bytes() + db_.watches.bytes(); }

  /// False if it has stopped at `most_bytes`.
  bool run(Budget& budget, size_t most_bytes) {
    while (!queue_.empty() && !budget.exhausted() && !db_.refuted) {
      if (bytes() > most_bytes) return false;
      const uint64_t item = queue_.top();
      queue_.pop();
      db_.clock.spend(10);
      const auto var = static_cast<Var>(item);
      if (queued_[var] != item >> 32) continue;
      queued_[var] = kNotQueued;
      db_.flags[var].eliminate = false;
      const Steps before = db_.clock.now();
      if (!db_.is_active(var) || !try_resolving(var)) continue;
      eliminate(var);
      // A success pays for itself, so only failures use the budget up.
      budget.extend(db_.clock.now() - before);
    }
    return true;
  }

 private:
  static constexpr uint32_t kNotQueued = UINT32_MAX;

  /// An entry whose cost has changed stays in the queue, and is passed over.
  void enqueue(Var var) {
    const VariableFlags flags = db_.flags[var];
    if (!flags.eliminate || flags.frozen || !db_.is_active(var)) return;
    const uint32_t positive = lists_.count(Lit(var, true));
    const uint32_t negative = lists_.count(Lit(var, false));
    if (positive > 0 && negative > 0 && positive + negative > kMostOccurrences) return;
    // The resolvents less the clauses, made positive.
    const uint32_t cost = positive == 0 || negative == 0
                              ? 0
                              : positive * negative + kMostOccurrences - positive - negative;
    if (std::exchange(queued_[var], cost) != cost) queue_.push(keyed(cost, var));
    db_.clock.spend(3);
  }

  bool try_resolving(Var var) {
    assert(!db_.flags[var].frozen && lists_.touched.empty());
    for (const bool sign : {false, true}) {
      Side& side = sides_[sign ? 1 : 0];
      lists_.gather(Lit(var, sign), side.clauses);
      side.defining.assign(side.clauses.size(), 0);
    }
    const size_t clauses = size_t{sides_[0].clauses.size()} + sides_[1].clauses.size();
    const bool is_pure = sides_[0].clauses.empty() || sides_[1].clauses.empty();
    kind_ = with_definitions_ && !is_pure ? finder_.find(sides_) : DefinitionFinder::Kind::None;
    resolvents_.clear();
    for (uint32_t i = 0; i < sides_[0].clauses.size() && !is_pure; ++i) {
      const Clause clause = sides_[0].clauses[i];
      for (const Lit lit : clause) in_clause_[lit] = 1;
      const bool fits = resolve_with_others(clause, sides_[0].defining[i] != 0, clauses + growth_);
      for (const Lit lit : clause) in_clause_[lit] = 0;
      if (!fits) return false;
    }
    return true;
  }

  /// `clause` is marked. False once the resolvents are too many or too long.
  bool resolve_with_others(Clause clause, bool defining, size_t most) {
    assert(!defining || kind_ != DefinitionFinder::Kind::None);
    std::vector<Lit>& literals = resolvents_.literals;
    const Side& others = sides_[1];
    db_.clock.spend(1 + others.clauses.size() / 4);
    for (uint32_t i = 0; i < others.clauses.size(); ++i) {
      if (kind_ != DefinitionFinder::Kind::None && !defining && !others.defining[i]) continue;
      const Clause other = others.clauses[i];
      db_.clock.count(2 + other.size() / 4);
      if (std::ranges::any_of(other, [&](Lit lit) { return in_clause_[~lit] != 0; })) continue;
      literals.insert(literals.end(), clause.begin(), clause.end());
      for (const Lit lit : other) {
        if (!in_clause_[lit]) literals.push_back(lit);
      }
      if (literals.size() - resolvents_.starts.back() > kLongestResolvent) return false;
      resolvents_.close();
      if (resolvents_.size() > most) return false;
    }
    return true;
  }

  void eliminate(Var var) {
    assert(resolvents_.size() <= sides_[0].clauses.size() + sides_[1].clauses.size() + growth_);
    assert(std::ranges::count(resolvents_.literals, var, &Lit::var) == 0);
    for (const Clause resolvent : resolvents_) lists_.add(resolvent);
    for (const bool sign : {false, true}) {
      for (const Clause clause : sides_[sign ? 1 : 0].clauses) {
        ids_.assign(1, db_.names.id_of_inner(Lit(var, sign)));
        for (const Lit lit : clause) ids_.push_back(db_.names.id_of_inner(lit));
        db_.removed.push(ids_);
      }
      lists_.remove_all(Lit(var, sign));
    }
    db_.remove_variable(var);
    Statistics& statistics = db_.statistics;
    ++statistics.eliminated_variables;
    statistics.eliminated_and_gates += kind_ == DefinitionFinder::Kind::And ? 1 : 0;
    statistics.eliminated_other_gates += kind_ == DefinitionFinder::Kind::Table ? 1 : 0;
    lists_.propagate();
    for (const Var other : lists_.touched) enqueue(other);
    lists_.touched.clear();
  }

  Database& db_;
  uint32_t growth_;
  bool with_definitions_;
  OccurrenceLists lists_;
  DefinitionFinder finder_;
  std::priority_queue<uint64_t, std::vector<uint64_t>, std::greater<>> queue_;
  /// By variable: the cost in its valid entry.
  std::vector<uint32_t> queued_;
  LitMap<uint8_t> in_clause_;
  /// The negative literal's clauses, then the positive one's.
  Sides sides_;
  DefinitionFinder::Kind kind_ = DefinitionFinder::Kind::None;
  ClauseList resolvents_;
  std::vector<Lit> ids_;
};

}  // namespace

bool eliminate_variables(Database& db, uint32_t growth, bool with_definitions, Budget& budget,
                         std::optional<double> most_swelling) {
  assert(db.trail.level() == 0);
  const Steps start = db.clock.now();
  Eliminator eliminator(db, growth, with_definitions);
  budget.extend(db.clock.now() - start);
  const auto bytes = static_cast<double>(eliminator.bytes());
  return eliminator.run(budget,
                        most_swelling ? static_cast<size_t>(*most_swelling * bytes) : SIZE_MAX);
}

}  // namespace posse::cdcl
