// Equivalent literals. The literals of a cycle of implications among the binary clauses are all
// equal, so one of them replaces the others everywhere (Aspvall, Plass and Tarjan, 1979). A
// replaced variable's two binary clauses go to the removed clauses, and give it its value in a
// model.

#include "cdcl/simplify/techniques.hpp"

#include <bit>
#include <cassert>

#include "cdcl/state/collect.hpp"
#include "cnf/clause_hash.hpp"
#include "cnf/components.hpp"

namespace posse::cdcl {
namespace {

/// Also resolves two binary clauses that differ in one sign to a unit.
void drop_repeated_binaries(Database& db) {
  LitMap<uint8_t> seen(db.variables());
  std::vector<Lit> units;
  uint64_t halves = 0;
  for (uint32_t index = 0; index < 2 * db.variables(); ++index) {
    const Lit lit = Lit::from_index(index);
    halves += db.watches.filter_binaries(lit, [&](Lit other) {
      if (seen[~other]) units.push_back(lit);
      return std::exchange(seen[other], 1) == 0;
    });
    for (const Lit other : db.watches.binaries(lit)) seen[other] = 0;
    db.clock.spend(1 + db.watches.binaries(lit).size() / 2);
  }
  assert(halves % 2 == 0 && halves / 2 <= db.binary_clauses);
  db.binary_clauses -= halves / 2;
  for (const Lit unit : units) db.derive_unit(unit);
}

/// For each variable, the literal that stands for the component of its positive literal: a frozen
/// one if there is one. A component with a literal and its negation refutes the formula.
std::vector<Lit> representatives(Database& db) {
  std::vector<Lit> images(db.variables());
  for (Var var = 0; var < images.size(); ++var) images[var] = Lit(var, true);
  const auto implied_by = [&](Lit lit) { return db.watches.binaries(~lit); };
  const auto rank = [&](Lit lit) { return std::pair(!db.flags[lit.var()].frozen, lit.var()); };
  for_each_component(
      db.variables(), implied_by, [&](Lit lit) { db.clock.spend(4 + implied_by(lit).size() / 2); },
      [&](Clause members) {
        const Lit chosen = std::ranges::min(members, {}, rank);
        if (represent(images, members, chosen)) return true;
        db.derive_unit(chosen);
        db.refute();
        return false;
      });
  db.clock.spend(db.variables());
  return images;
}

/// Logs that each representative implies the other literals of its class. They are taken breadth
/// first, so that each lemma follows from an earlier one and a single binary clause.
void log_equivalences(Database& db, const std::vector<Lit>& images) {
  const auto image = [&](Lit lit) { return images[lit.var()].negated_if(!lit.positive()); };
  LitMap<uint8_t> reached(db.variables());
  std::vector<Lit> members;
  ClauseList chain;
  for (uint32_t index = 0; index < 2 * db.variables(); ++index) {
    const Lit root = Lit::from_index(index);
    if (image(root) != root) continue;
    members.assign(1, root);
    for (size_t next = 0; next < members.size(); ++next) {
      const Lit parent = members[next];
      for (const Lit lit : db.watches.binaries(~parent)) {
        if (lit == root || image(lit) != root || std::exchange(reached[lit], 1) != 0) continue;
        members.push_back(lit);
        if (parent == root) continue;
        chain.clear();
        chain.add({~root, parent});
        chain.add({~parent, lit});
        db.proof.because(std::array{lit, ~root}, chain);
        db.proof.add({lit, ~root});
      }
    }
  }
}

class Substitution {
 public:
  Substitution(Database& db, std::vector<Lit> images)
      : db_(db), images_(std::move(images)), seen_(db.variables()), merged_(db.variables()) {}

  bool remove_variables() {
    const uint64_t before = db_.statistics.substituted_variables;
    if (db_.proof.is_on()) log_equivalences(db_, images_);
    for (Var var = 0; var < db_.variables(); ++var) {
      const Lit lit(var, true);
      if (db_.flags[var].frozen) images_[var] = lit;
      if (images_[var] == lit) continue;
      assert(image(images_[var]) == images_[var]);
      for (const Lit side : {lit, ~lit}) {
        db_.removed.push(
            std::array{db_.names.id_of_inner(side), db_.names.id_of_inner(~image(side))});
      }
      db_.remove_variable(var, images_[var]);
      merged_[images_[var].var()] = 1;
      ++db_.statistics.substituted_variables;
      db_.clock.spend(10);
    }
    return db_.statistics.substituted_variables > before;
  }

  void rewrite_binaries() {
    std::vector<std::array<Lit, 2>> changed;
    db_.for_each_binary([&](Lit first, Lit second) {
      if (image(first) != first || image(second) != second) changed.push_back({first, second});
    });
    for (const auto& clause : changed) {
      db_.clock.spend(2);
      if (!map(clause)) continue;
      assert(mapped_.size() == 1 || mapped_.size() == 2);
      if (mapped_.size() == 1) {
        db_.derive_unit(mapped_[0]);
      } else {
        explain_mapping(clause);
        db_.proof.add(mapped_);
        db_.add_binary(mapped_[0], mapped_[1]);
      }
    }
  }

  void rewrite_long_clauses() {
    std::vector<Ref> touched;
    db_.arena.for_each([&](Ref ref, StoredClause& clause) {
      db_.clock.spend(1 + clause.size / 3);
      if (std::ranges::none_of(clause, [&](Lit lit) { return merged_[image(lit).var()] != 0; }))
        return;
      if (!map(clause.literals())) return db_.discard(clause);
      if (std::ranges::equal(mapped_, clause)) return touched.push_back(ref);
      if (mapped_.size() > 1) explain_mapping(clause.literals());
      if (db_.rewrite(ref, mapped_)) touched.push_back(ref);
    });
    drop_repeated(touched);
  }

 private:
  Lit image(Lit lit) const { return images_[lit.var()].negated_if(!lit.positive()); }

  /// Fills `mapped_`. False for a tautology.
  bool map(Clause clause) {
    mapped_.clear();
    bool tautology = false;
    for (const Lit lit : clause) {
      tautology |= seen_[~image(lit)] != 0;
      if (std::exchange(seen_[image(lit)], 1) == 0) mapped_.push_back(image(lit));
    }
    for (const Lit lit : mapped_) seen_[lit] = 0;
    return !tautology;
  }

  /// For `mapped_`, which is logged next. A search for its antecedents would visit whole classes.
  void explain_mapping(Clause clause) {
    if (!db_.proof.is_on()) return;
    chain_.clear();
    for (const Lit lit : clause) {
      if (image(lit) != lit) chain_.add({~lit, image(lit)});
    }
    chain_.add(clause);
    db_.proof.because(mapped_, chain_);
  }

  bool are_equal(const StoredClause& first, const StoredClause& second) {
    if (first.size != second.size) return false;
    for (const Lit lit : first) seen_[lit] = 1;
    const bool equal = std::ranges::all_of(second, [&](Lit lit) { return seen_[lit] != 0; });
    for (const Lit lit : first) seen_[lit] = 0;
    return equal;
  }

  /// When two gates merge, so do their clauses.
  void drop_repeated(const std::vector<Ref>& refs) {
    std::vector<Ref> table(std::bit_ceil(2 * refs.size() + 1), kNoRef);
    const size_t mask = table.size() - 1;
    for (const Ref ref : refs) {
      StoredClause& clause = db_.arena[ref];
      assert(!clause.garbage);
      db_.clock.spend(6 + clause.size);
      size_t slot = hash_of(clause.literals()) & mask;
      while (table[slot] != kNoRef && !are_equal(db_.arena[table[slot]], clause))
        slot = (slot + 1) & mask;
      if (table[slot] == kNoRef) {
        table[slot] = ref;
        continue;
      }
      if (!clause.redundant) db_.make_irredundant(db_.arena[table[slot]]);
      db_.discard(clause);
    }
  }

  Database& db_;
  std::vector<Lit> images_;
  LitMap<uint8_t> seen_;
  /// By variable: whether it has replaced another.
  std::vector<uint8_t> merged_;
  std::vector<Lit> mapped_;
  ClauseList chain_;
};

}  // namespace

bool substitute(Database& db, Var fewest) {
  assert(db.is_clean());
  drop_repeated_binaries(db);
  if (!clean(db)) return false;
  std::vector<Lit> images = representatives(db);
  Var found = 0;
  for (Var var = 0; var < images.size(); ++var) found += images[var].var() != var ? 1 : 0;
  if (db.refuted || found < fewest) return false;
  Substitution substitution(db, std::move(images));
  if (!substitution.remove_variables()) return false;
  substitution.rewrite_binaries();
  substitution.rewrite_long_clauses();
  if (!db.refuted) collect_all(db);
  return true;
}

}  // namespace posse::cdcl
