// Finds, among the clauses of one variable, some that define it by the other variables. When it is
// eliminated, the other clauses then need not be resolved with each other (Eén and Biere, SAT
// 2005). AND gates are found by their shape. All other small definitions, such as XOR, if-then-else
// and majority, are found by truth tables: clauses define the variable if, without it, they
// contradict each other (Fleury and Biere, 2021).
#pragma once

#include "cdcl/state/database.hpp"

namespace posse::cdcl {

/// The clauses with one literal of a variable, without that literal.
struct Side {
  ClauseList clauses;
  /// By clause: whether it is part of the definition.
  std::vector<uint8_t> defining;
};

using Sides = std::array<Side, 2>;

class DefinitionFinder {
 public:
  enum class Kind { None, And, Table };

  DefinitionFinder(Var variables, Clock& clock) : clock_(clock), marks_(variables) {}

  /// Sets `defining`, which must be all 0.
  Kind find(Sides& sides);

 private:
  static constexpr size_t kTableInputs = 8;
  using Table = std::array<uint64_t, (1 << kTableInputs) / 64>;

  struct Row {
    Clause clause;
    uint8_t* defining;
    Table satisfied;
  };

  bool find_and(Side& binaries, Side& longs);
  bool find_by_table(Sides& sides);
  /// Keeps the rows over the few variables that they hold most often in both signs.
  void choose_inputs();
  Table table_of(Clause clause) const;

  Clock& clock_;
  LitMap<uint32_t> marks_;
  std::vector<Row> rows_;
  std::vector<Var> inputs_;
  std::vector<Table> before_;
};

}  // namespace posse::cdcl
