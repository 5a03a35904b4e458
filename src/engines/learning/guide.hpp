// CH-SAT's complete assignment I, which guides the choice of the next variable, with the paper's
// rules c.1 to c.4 for clauses and v.1 to v.4 for variables. Its cost counts added clauses too.
#pragma once

#include <array>

#include "cnf/assignment.hpp"
#include "engine/meter.hpp"

namespace posse {

enum class ClauseRule { Random, Shortest, RandomAdded, ShortestAdded };
enum class VariableRule { Random, Best, FirstImprovement };

class Guide {
 public:
  /// The first `input_clauses` of `clauses` are the formula; the rest are added nogoods.
  Guide(const ClauseList& clauses, uint32_t input_clauses, Assignment values);

  /// Takes in the clause that was just appended to the list.
  void attach(uint32_t index);
  /// Changes I, if need be, so that `lit` holds.
  void adopt(Lit lit);

  const Assignment& values() const { return values_; }
  uint32_t cost() const { return falsified_in_[0] + falsified_in_[1]; }
  uint32_t falsified_input() const { return falsified_in_[0]; }
  uint32_t true_count(uint32_t clause) const { return states_[clause].true_count; }
  std::span<const uint32_t> clauses_with(Lit lit) const { return occurrences_[lit]; }

  /// A clause that I leaves false.
  uint32_t choose_clause(ClauseRule rule, Random& random) const;
  /// One of `candidates`, which are false under I.
  Lit choose_literal(VariableRule rule, std::span<const Lit> candidates, Random& random);

  Ticks take_ticks() { return std::exchange(ticks_, 0); }

 private:
  /// Falsified clauses are kept by origin and length. The longest ones share a bucket.
  static constexpr uint32_t kLengths = 128;

  struct State {
    uint32_t true_count = 0;
    uint32_t position = 0;
  };

  uint32_t origin(uint32_t index) const { return index >= input_clauses_ ? 1 : 0; }
  std::vector<uint32_t>& bucket(uint32_t index);
  void mark_falsified(uint32_t index);
  void mark_satisfied(uint32_t index);
  /// By how much making `lit` true lowers the cost.
  int gain(Lit lit);

  const ClauseList& clauses_;
  uint32_t input_clauses_;
  Assignment values_;
  LitMap<std::vector<uint32_t>> occurrences_;
  std::vector<State> states_;
  std::array<std::array<std::vector<uint32_t>, kLengths>, 2> falsified_;
  std::array<uint32_t, 2> falsified_in_{};
  Ticks ticks_ = 0;
};

}  // namespace posse
