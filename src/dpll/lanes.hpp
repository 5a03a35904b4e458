// Unit propagation of 256 literals at once.
//
// Each probed literal has a lane, and each literal a bit for every lane in which it is true. A
// sweep over the clauses propagates all lanes with a few vector operations for each clause, and
// no branch. Bits are only ever set, so a fact is added by setting it in all lanes.
#pragma once

#include "base/bit_block.hpp"
#include "dpll/residual.hpp"

namespace posse {

class Lanes {
 public:
  static constexpr size_t kVariables = BitBlock::kBits / 2;
  /// Scores are computed for this many of the probed variables, the first ones.
  static constexpr size_t kScoredVariables = 32;
  /// By lane: 2i is the i-th probed variable's positive literal, 2i + 1 its negative one.
  using Scores = std::array<float, 2 * kScoredVariables>;

  explicit Lanes(Var variables) : truth_(variables) {}

  /// Gives both literals of each of `probed` a lane. `vars` are all that the clauses have.
  void reset(std::span<const Var> probed, std::span<const Var> vars);
  void copy_from(const Lanes& other, std::span<const Var> vars);
  /// Makes `lit` true in every lane.
  void assert_everywhere(Lit lit) { truth_[lit].words = ~BitBlock::Words{}; }

  /// Propagates one or more steps in every lane, through the binary and ternary clauses.
  /// Wider ones seldom become unit in a probe.
  void sweep(const Residual& residual);
  /// Appends the opposites of the probed literals whose lanes have newly met a conflict.
  /// Returns whether any lane without a conflict has changed since the last call.
  bool collect_failed(std::span<const Var> vars, std::vector<Lit>& implied);
  /// Appends the literals that are true in both lanes of some variable.
  void find_necessary(std::span<const Var> vars, std::vector<Lit>& implied) const;

  /// For such a literal, a probed one that implies it, as its opposite does.
  Lit cause_of(Lit necessary) const;
  /// For each lane, the sum of the gains of its true literals among those of `vars`.
  Scores score(std::span<const Var> vars, const LitMap<float>& gains) const;
  Lit literal(size_t lane) const { return {probed_[lane / 2], lane % 2 == 0}; }

 private:
  LitMap<BitBlock> truth_;
  std::span<const Var> probed_;
  BitBlock alive_;
  BitBlock checksum_;
};

}  // namespace posse
