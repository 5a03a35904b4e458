#pragma once

#include "searches/local/walker.hpp"

namespace posse {

/// Makes one flip, and adds 1 to the count of each clause that is then false. The clauses that
/// are false most often tend to lie in an inconsistent kernel (Mazure, Saïs and Grégoire).
inline Stretch walk_counting(Walker& walker, Step& step, std::span<uint64_t> counts) {
  Stretch done = walker.walk({&step, 1});
  if (done.flips == 0) return done;
  for (const uint32_t clause : walker.falsified().items()) ++counts[clause];
  done.ticks += 20 + 2 * size_t{walker.falsified().size()};
  return done;
}

}  // namespace posse
