// Draws the clauses of a case: small pieces of the kinds that the solver's techniques look for.
#pragma once

#include "base/random.hpp"
#include "cnf/clause_list.hpp"

namespace posse::cdcl::tester {

class Shapes {
 public:
  explicit Shapes(Random& random) : random_(random) {}

  /// One piece, over old and new variables, at a `scale` of 1 to 4.
  ClauseList draw_piece(uint32_t scale);
  /// Random clauses over new variables, which take some dozens of conflicts and mostly have a
  /// model.
  ClauseList draw_knot(uint32_t scale);
  /// A few clauses, mostly over old variables.
  ClauseList draw_trifle();
  /// A literal of an old variable, if there is one.
  Lit any_literal();

 private:
  enum class Function { And, Xor, Ite, Majority };
  /// Its inputs are literals of the circuit's nodes, by position.
  struct Gate {
    Function function;
    std::vector<Lit> inputs;
  };

  uint32_t between(uint32_t least, uint32_t most) {
    return least + random_.below(most - least + 1);
  }
  /// Of a new variable, until those run out.
  Lit fresh();
  std::vector<Lit> mostly_fresh(uint32_t count);
  /// Of different variables, as far as `pool` has them, with random signs.
  std::vector<Lit> pick(std::vector<Lit> pool, uint32_t count);

  /// Returns the gate's output.
  Lit encode(Function function, const std::vector<Lit>& inputs);
  /// The same function from other gates.
  Lit encode_rewritten(Function function, const std::vector<Lit>& inputs);
  void add_xor(const std::vector<Lit>& literals);
  std::vector<Gate> draw_circuit(uint32_t inputs, uint32_t gates);
  /// Returns `nodes`, the inputs, followed by the gates' outputs.
  std::vector<Lit> encode_circuit(const std::vector<Gate>& circuit, std::vector<Lit> nodes,
                                  double rewriting);

  void random_clauses(uint32_t scale);
  void gates(uint32_t scale);
  void miter(uint32_t scale);
  void parities(uint32_t scale);
  void implications(uint32_t scale);
  void at_most_one(uint32_t scale);
  void pigeons(uint32_t scale);
  void grid(uint32_t scale);

  Random& random_;
  Var variables_ = 0;
  ClauseList clauses_;
};

}  // namespace posse::cdcl::tester
