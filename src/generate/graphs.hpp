// Formulas on random graphs.
#pragma once

#include "base/random.hpp"
#include "cnf/formula.hpp"

namespace posse {

struct ColouringShape {
  uint32_t vertices;
  uint32_t colours;
  /// The probability of each edge.
  double density;
  /// Leaves out the edges inside the classes of a hidden colouring.
  bool planted;
  /// Makes the graph asymmetric and planted: all colours but two go to hubs, which are joined
  /// to every vertex. The many others, once spread over all colours, outvote a hub that has none.
  bool asymmetric;
};

/// A variable for each vertex and colour. Each vertex has a colour, and no edge has one twice.
Formula colouring(const ColouringShape& shape, Random& random);

/// A variable for each edge of a connected regular graph, and a parity for each vertex. The
/// formula is satisfiable exactly if the parities' sum is not `odd`.
Formula tseitin(uint32_t vertices, uint32_t degree, bool odd, Random& random);

}  // namespace posse
