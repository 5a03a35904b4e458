#include "cdcl/simplify/gates.hpp"

#include <bit>

#include "cnf/grouped.hpp"
#include "cnf/sign_patterns.hpp"

namespace posse::cdcl {
namespace {

/// The long clauses in which each literal could be the output of an AND.
Grouped<Ref> list_and_bases(Database& db) {
  const auto implied_by = [&](Lit lit) { return db.watches.binaries(~lit).size(); };
  return {2 * size_t{db.variables()}, [&](const auto& put) {
            db.for_each_irredundant([&](Ref ref, const StoredClause& clause) {
              if (!std::ranges::all_of(clause, implied_by)) return;
              db.clock.count(clause.size / 2);
              for (const Lit lit : clause) {
                if (implied_by(lit) + 1 >= clause.size) put(lit.index(), ref);
              }
            });
          }};
}

void extract_ands(Database& db, Gates& gates) {
  Grouped<Ref> bases = list_and_bases(db);
  LitMap<Lit> implier(db.variables(), kNoLit);
  std::vector<Lit> inputs;
  for (uint32_t index = 0; index < 2 * db.variables(); ++index) {
    const Lit output = Lit::from_index(index);
    const Clause implied = db.watches.binaries(~output);
    db.clock.spend(2 + implied.size() / 3);
    for (const Lit lit : implied) implier[lit] = output;
    if (output.positive()) {
      for (const Lit other : db.watches.binaries(output)) {
        if (output < other && implier[~other] == output)
          gates.add(GateKind::And, output, std::array{~other});
      }
    }
    for (const Ref ref : bases[index]) {
      const StoredClause& clause = db.arena[ref];
      inputs.clear();
      for (const Lit lit : clause) {
        if (lit == output) continue;
        if (implier[~lit] != output) break;
        inputs.push_back(~lit);
      }
      db.clock.spend(3 + inputs.size() / 2);
      if (inputs.size() + 1 == clause.size) gates.add(GateKind::And, output, inputs);
    }
  }
}

/// XORs and if-then-else gates consist of short clauses that differ only in their signs.
class ShortGates {
 public:
  ShortGates(Database& db, Gates& gates) : db_(db), gates_(gates) {}

  void extract() {
    Grouped<Ref> by_lowest = list_short_clauses();
    for (Var var = 0; var < db_.variables(); ++var) {
      db_.clock.spend(1);
      if (by_lowest[var].size() > 1) read_clauses(by_lowest[var]);
    }
    by_lowest = {};
    Grouped<Branch> branches(db_.variables(), [&](const auto& put) {
      for (const auto& [condition, one, other] : equal_if_) {
        put(one.var(), Branch{condition, other.negated_if(!one.positive())});
        put(other.var(), Branch{condition, one.negated_if(!other.positive())});
        db_.clock.spend(2);
      }
    });
    for (Var var = 0; var < db_.variables(); ++var) pair_branches(var, branches[var]);
  }

 private:
  static constexpr uint32_t kLongest = kMostXorInputs + 1;
  using Shape = SignedVariables<kLongest>;

  /// If `condition` holds, the output equals `value`.
  struct Branch {
    Lit condition;
    Lit value;
    auto operator<=>(const Branch&) const = default;
  };

  Grouped<Ref> list_short_clauses() {
    // Bit k: the literal is in a clause of k literals.
    LitMap<uint8_t> sizes(db_.variables());
    db_.for_each_irredundant([&](Ref /*ref*/, const StoredClause& clause) {
      if (clause.size > kLongest) return;
      for (const Lit lit : clause) sizes[lit] |= 1U << clause.size;
    });
    return {db_.variables(), [&](const auto& put) {
              db_.for_each_irredundant([&](Ref ref, const StoredClause& clause) {
                if (clause.size > kLongest) return;
                const auto has_both = [&](Lit lit) {
                  return (sizes[~lit] >> clause.size & 1) != 0;
                };
                if (std::ranges::all_of(clause, has_both)) put(std::ranges::min(clause).var(), ref);
              });
            }};
  }

  void read_clauses(std::span<const Ref> refs) {
    shapes_.clear();
    for (const Ref ref : refs) {
      shapes_.emplace_back(db_.arena[ref].literals());
      db_.clock.spend(5 + 2 * std::bit_width(refs.size()));
    }
    std::ranges::sort(shapes_, {}, &Shape::vars);
    for (size_t first = 0, end = 0; first < shapes_.size(); first = end) {
      SignPatterns<kLongest> patterns(shapes_[first].size);
      for (; end < shapes_.size() && shapes_[end].vars == shapes_[first].vars; ++end)
        patterns.forbid(shapes_[end].row);
      if (end > first + 1) read_patterns(shapes_[first], patterns);
    }
  }

  void read_patterns(const Shape& shape, const SignPatterns<kLongest>& patterns) {
    std::array<Lit, kLongest> lits;
    for (uint32_t i = 0; i < shape.size; ++i) lits[i] = Lit(shape.vars[i], true);
    for (const bool odd : {false, true}) {
      if (!patterns.states_parity(odd)) continue;
      return gates_.add(GateKind::Xor, lits[0].negated_if(odd),
                        Clause(lits).subspan(1, shape.size - 1));
    }
    if (shape.size != 3) return;
    db_.clock.count(8);
    for (uint32_t condition = 0; condition < 3; ++condition) {
      const uint32_t one = (condition + 1) % 3;
      const uint32_t other = (condition + 2) % 3;
      for (uint32_t choice = 0; choice < 4; ++choice) {
        const uint32_t pattern = (choice & 1) << condition | (choice >> 1) << other;
        const uint32_t partner = pattern ^ (1U << one) ^ (1U << other);
        if (!patterns.forbids(pattern) || !patterns.forbids(partner)) continue;
        equal_if_.push_back({lits[condition].negated_if((choice & 1) == 0), lits[one],
                             lits[other].negated_if((choice >> 1) == 0)});
      }
    }
  }

  void pair_branches(Var output, std::span<Branch> branches) {
    // Many branches on one condition would give a quadratic number of gates.
    constexpr size_t kReach = 4;
    db_.clock.spend(1 + branches.size() * std::bit_width(branches.size()));
    std::ranges::sort(branches);
    for (size_t i = 0; i < branches.size(); ++i) {
      const auto [negated, otherwise] = branches[i];
      for (size_t j = i + 1; j < std::min(i + kReach, branches.size()); ++j) {
        const auto [condition, value] = branches[j];
        if (condition == ~negated)
          gates_.add(GateKind::Ite, Lit(output, true), std::array{condition, value, otherwise});
      }
    }
  }

  Database& db_;
  Gates& gates_;
  std::vector<Shape> shapes_;
  /// If the first literal holds, the other two are equal.
  std::vector<std::array<Lit, 3>> equal_if_;
};

}  // namespace

Gates extract_gates(Database& db) {
  assert(db.is_clean());
  Gates gates;
  extract_ands(db, gates);
  ShortGates(db, gates).extract();
  return gates;
}

}  // namespace posse::cdcl
