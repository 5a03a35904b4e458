// Sorts the nodes of a circuit into classes that no input pattern so far has told apart, up to
// negation, by evaluating 64 patterns at a time.
//
// Uniform patterns leave most of a divider or a comparator idle. So patterns that split a class are
// kept, and later ones are mutations of them, as in coverage-guided fuzzing.
#pragma once

#include "base/random.hpp"
#include "cdcl/simplify/circuit.hpp"

namespace posse::cdcl {

class Simulation {
 public:
  /// Tries a few hundred random patterns.
  Simulation(const Circuit& circuit, Clock& clock, uint64_t seed);

  /// Tries mutations until few of them split a class.
  void explore(const Budget& budget);
  /// Tries a pattern in which `cube`, of free inputs, holds, and 63 that differ from it in one
  /// input.
  void refine(Clause cube);

  /// The literal of the first node in its class that has always had the value of `node`.
  Lit leader(Var node) const { return like(node, leaders_[node]); }
  /// The literal of `other` that has always had the value of `node`, or kNoLit.
  Lit match(Var node, Var other) const {
    return leaders_[node] == leaders_[other] ? like(node, other) : kNoLit;
  }
  /// The nodes that do not lead their class. It may count settled ones.
  size_t followers() const { return followers_.size(); }
  /// `node` is known to equal an earlier one, so no pattern need be checked for it.
  void settle(Var node) { settled_[node] = 1; }

 private:
  using Pattern = std::vector<bool>;

  Lit like(Var node, Var other) const { return {other, signs_[node] == signs_[other]}; }
  uint64_t normal(Var node) const { return words_[node] ^ (signs_[node] != 0 ? ~uint64_t{0} : 0); }

  /// A word in which a bit is set with probability 2^-`halvings`.
  uint64_t sparse_word(uint32_t halvings);
  void draw_fresh(uint32_t turn);
  void draw_mutations();
  void flip_some(uint32_t flips);
  void evaluate();
  /// Returns the number of new classes.
  size_t split();
  void record(size_t classes);
  void keep(uint64_t lanes);

  const Circuit& circuit_;
  Clock& clock_;
  Random random_;
  std::vector<uint64_t> words_;
  /// The values in the very first pattern.
  std::vector<uint8_t> signs_;
  std::vector<uint8_t> settled_;
  std::vector<Var> leaders_;
  /// Ascending, and without settled nodes after the next split.
  std::vector<Var> followers_;
  std::vector<Pattern> kept_;
  /// The classes that recent passes have founded, where 1 just pays for them.
  double yield_ = 0;

  // For `split`.
  std::vector<Var> strays_;
  std::vector<std::pair<Var, Var>> founders_;
};

}  // namespace posse::cdcl
