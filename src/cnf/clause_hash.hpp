#pragma once

#include "base/random.hpp"
#include "cnf/literal.hpp"

namespace posse {

/// The same for any order of the literals.
inline uint64_t hash_of(Clause clause) {
  uint64_t hash = 0;
  for (const Lit lit : clause) hash += scramble(uint64_t{lit.index()} + 1);
  return hash;
}

}  // namespace posse
