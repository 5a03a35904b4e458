// Some symmetries and their products: the orbits of the literals, how to get from one literal of an
// orbit to another, and what is left when one must stay in its place. All costs are in proportion
// to the moves of the generators, and not to the size of the formula.
#pragma once

#include <functional>

#include "engine/meter.hpp"
#include "searches/structure/symmetry/permutation.hpp"

namespace posse::symmetry {

/// Divides `generators` into as many sets as can be, so that no two sets move one variable. The
/// set with the most moves is first.
std::vector<std::vector<Permutation>> independent_sets(std::vector<Permutation> generators,
                                                       Var variables);

class Group {
 public:
  Group(Var variables, Meter& meter) : meter_(meter), moves_(variables), arrivals_(variables) {}

  /// Replaces the generators, and leaves out their moves of variables that are not `wanted`. Those
  /// must be mapped to each other.
  void reset(std::vector<Permutation> generators, const std::function<bool(Var)>& wanted);

  /// One literal of each orbit that has several.
  const std::vector<Lit>& representatives() const { return representatives_; }
  size_t moved_variables() const { return moved_.size(); }
  bool moves(Lit lit) const { return !moves_[lit.var()].empty(); }
  /// For a literal that moves.
  Lit representative_of(Lit lit) const { return arrivals_[lit].representative; }
  uint32_t orbit_size(Lit lit) const { return arrivals_[representative_of(lit)].orbit_size; }
  bool joins(Lit one, Lit other) const {
    return moves(one) && moves(other) && representative_of(one) == representative_of(other);
  }

  /// The orbit of `root`, which moves: itself first, and then the nearest.
  std::vector<Lit> explore(Lit root);
  /// A symmetry that maps the last root to `lit` of its orbit, and tends to move few variables.
  Permutation from_root(Lit lit) const;
  /// Gives up the generators, for symmetries that leave `lit` in its place. If they are swaps of
  /// rows, those are swaps of all other rows. In general some of the stabilizer is lost.
  std::vector<Permutation> take_stabilizer(Lit lit);

 private:
  static constexpr uint32_t kRoot = UINT32_MAX;

  struct Move {
    uint32_t generator;
    Lit image;
  };
  /// How a search first reached a literal.
  struct Arrival {
    uint64_t search = 0;
    uint32_t generator = kRoot;
    Lit from;
    Lit representative;
    /// Only for a representative.
    uint32_t orbit_size = 0;
  };

  Meter& meter_;
  std::vector<Permutation> generators_;
  std::vector<Var> moved_;
  std::vector<std::vector<Move>> moves_;  // by variable
  std::vector<Lit> representatives_;
  LitMap<Arrival> arrivals_;
  uint64_t searches_ = 0;
};

}  // namespace posse::symmetry
