#include "generate/graphs.hpp"

#include <cmath>

#include "cnf/encode.hpp"
#include "generate/size_check.hpp"

namespace posse {

Formula colouring(const ColouringShape& shape, Random& random) {
  const uint32_t colours = shape.colours;
  if (shape.asymmetric && colours < 3) {
    throw UserError("an asymmetric graph needs at least three colours");
  }
  const uint32_t hubs = shape.asymmetric ? colours - 2 : 0;
  const double pairs = (0.5 * shape.vertices * shape.density + hubs) * shape.vertices * colours;
  check_size(1.0 * shape.vertices * colours, shape.vertices + pairs, 2 * pairs);
  ClauseList clauses;
  for (uint32_t vertex = 0; vertex < shape.vertices; ++vertex) {
    for (uint32_t c = 0; c < colours; ++c)
      clauses.literals.emplace_back(vertex * colours + c, true);
    clauses.close();
  }
  for (uint32_t a = 0; a < shape.vertices; ++a) {
    for (uint32_t b = 0; b < a; ++b) {
      const bool alike = (shape.planted || shape.asymmetric) && (a - b) % (colours - hubs) == 0;
      if (b >= hubs && (alike || !random.chance(shape.density))) continue;
      for (uint32_t c = 0; c < colours; ++c)
        clauses.add({Lit(b * colours + c, false), Lit(a * colours + c, false)});
    }
  }
  return {shape.vertices * colours, std::move(clauses)};
}

Formula tseitin(uint32_t vertices, uint32_t degree, bool odd, Random& random) {
  if (vertices % 2 == 1 && degree % 2 == 1) {
    throw UserError("no graph has an odd number of vertices that all have odd degree");
  }
  const double each = std::ldexp(1.0, static_cast<int>(degree) - 1);
  check_size(0.5 * vertices * degree, vertices * each, vertices * each * degree);
  // A cycle keeps the graph connected. The remaining ends are paired at random, without loops.
  std::vector<uint32_t> ends;
  for (uint32_t vertex = 0; vertex < vertices; ++vertex)
    ends.insert(ends.end(), degree - 2, vertex);
  random.shuffle(ends);
  for (size_t i = 0; i < ends.size(); i += 2) {
    while (ends[i] == ends[i + 1]) {
      const size_t other = random.below(ends.size());
      if (ends[other] != ends[i] && ends[other ^ 1] != ends[i]) std::swap(ends[i], ends[other]);
    }
  }
  for (uint32_t vertex = 0; vertex < vertices; ++vertex)
    ends.insert(ends.end(), {vertex, (vertex + 1) % vertices});
  std::vector<std::vector<Var>> edges_at(vertices);
  for (size_t i = 0; i < ends.size(); ++i) edges_at[ends[i]].push_back(static_cast<Var>(i / 2));

  ClauseList clauses;
  for (uint32_t vertex = 0; vertex < vertices; ++vertex) {
    const bool charge = vertex + 1 == vertices ? odd : random.coin();
    odd = odd != charge;
    add_parity(clauses, edges_at[vertex], charge);
  }
  return {static_cast<Var>(ends.size() / 2), std::move(clauses)};
}

}  // namespace posse
