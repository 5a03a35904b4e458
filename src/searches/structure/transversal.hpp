#pragma once

#include "searches/structure/automorphisms.hpp"

namespace posse {

/// The orbits of the literals under some symmetries, and how to get from one literal to another.
class Transversal {
 public:
  Transversal(std::vector<Symmetry> generators, Var variables, Meter& meter);

  /// The literals that the symmetries map `root` to, itself first and then the nearest. It becomes
  /// the root of that orbit.
  std::vector<Lit> explore(Lit root);
  /// A symmetry that maps the root of its orbit to `lit`, and tends to move few variables.
  Symmetry from_root(Lit lit) const;

 private:
  static constexpr uint32_t kRoot = UINT32_MAX;

  /// How the search first reached a literal.
  struct Arrival {
    uint64_t search = 0;
    uint32_t generator = kRoot;
    Lit from;
  };

  std::vector<Symmetry> generators_;
  Meter& meter_;
  std::vector<std::vector<uint32_t>> movers_;  // by variable: the generators that move it
  LitMap<Arrival> arrivals_;
  uint64_t searches_ = 0;
};

}  // namespace posse
