// The irredundant clauses as a bipartite graph. A clause gives an edge between each of its literals
// and the rest of it, the quotient. Binary clauses are read from their lists as they are now. Of
// the longer ones, the graph holds the short that shared a quotient when it was built.
#pragma once

#include <cassert>

#include "cdcl/state/database.hpp"
#include "cnf/occurrences.hpp"

namespace posse::cdcl {

/// The long quotients come first, and then one for each literal.
using Quotient = uint32_t;

class Quotients {
 public:
  /// Leaves the long clauses out if `budget` does not suffice for them. Removes repeated binary
  /// clauses from the database, so that no edge is there twice.
  Quotients(Database& db, const Budget& budget);

  size_t size() const { return long_quotients() + 2 * size_t{db_.variables()}; }
  bool is_long(Quotient quotient) const { return quotient < long_quotients(); }
  Quotient of_literal(Lit lit) const { return long_quotients() + lit.index(); }
  Lit only_literal(Quotient quotient) const { return Lit::from_index(quotient - long_quotients()); }
  /// Appends the literals of `quotient`.
  void spell(Quotient quotient, std::vector<Lit>& literals) const;

  /// At least the number of the literal's quotients.
  size_t degree(Lit lit) const { return db_.watches.binaries(lit).size() + edges_of(lit).size(); }
  /// At least the number of the quotient's literals.
  size_t degree(Quotient quotient) const {
    return is_long(quotient) ? edges_of(quotient).size()
                             : db_.watches.binaries(only_literal(quotient)).size();
  }

  template <class Visit>
  void for_each_quotient(Lit lit, const Visit& visit) const {
    for (const Lit other : db_.watches.binaries(lit)) visit(of_literal(other));
    for (const uint32_t edge : edges_of(lit)) {
      if (!db_.arena[edges_[edge].ref].garbage) visit(edges_[edge].quotient);
    }
    db_.clock.spend(3 + db_.watches.binaries(lit).size() / 4 + edges_of(lit).size());
  }
  /// Calls `visit(lit, ref)`. A binary clause has kNoRef.
  template <class Visit>
  void for_each_literal(Quotient quotient, const Visit& visit) const {
    if (!is_long(quotient)) {
      for (const Lit lit : db_.watches.binaries(only_literal(quotient))) visit(lit, kNoRef);
      return db_.clock.spend(3 + degree(quotient) / 4);
    }
    for (const Edge& edge : edges_of(quotient)) {
      if (!db_.arena[edge.ref].garbage) visit(edge.lit, edge.ref);
    }
    db_.clock.spend(3 + degree(quotient));
  }

 private:
  struct Edge {
    Lit lit;
    Ref ref;
    Quotient quotient = 0;
  };

  Quotient long_quotients() const { return static_cast<Quotient>(quotient_starts_.size() - 1); }
  std::span<const Edge> edges_of(Quotient quotient) const {
    assert(is_long(quotient));
    return {edges_.data() + quotient_starts_[quotient],
            edges_.data() + quotient_starts_[quotient + 1]};
  }
  std::span<const uint32_t> edges_of(Lit lit) const {
    return lit.var() < indexed_variables_ ? by_literal_[lit] : std::span<const uint32_t>();
  }

  void drop_repeated_binaries();
  void index_long_clauses();
  bool same_quotient(const Edge& first, const Edge& second) const;

  Database& db_;
  /// Sorted by quotient.
  std::vector<Edge> edges_;
  std::vector<uint32_t> quotient_starts_{0};
  /// Positions in `edges_`, for the variables that there were when it was built.
  LitLists<uint32_t> by_literal_;
  Var indexed_variables_ = 0;
};

}  // namespace posse::cdcl
