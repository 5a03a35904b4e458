// The strongly connected components of an implication graph, whose literals are all equivalent.
// This is Tarjan's algorithm, with a stack of its own since chains of implications can be millions
// long.
#pragma once

#include <algorithm>
#include <cassert>

#include "cnf/literal.hpp"

namespace posse {

/// `implied_by(lit)` gives the edges, and `enter(lit)` is called once for each literal that has or
/// ends one. `close(members)` gets each component of those after all that it implies. If it returns
/// false, no further root is explored.
template <class ImpliedBy, class Enter, class Close>
void for_each_component(Var variables, const ImpliedBy& implied_by, const Enter& enter,
                        const Close& close) {
  constexpr uint32_t kClosed = UINT32_MAX;
  struct Frame {
    Lit lit;
    uint32_t place;
    uint32_t next_edge;
  };
  // By literal: 0 until it is entered, then the lowest place in `open` that it reaches, from 1.
  LitMap<uint32_t> lowest(variables);
  std::vector<Lit> open;
  std::vector<Frame> path;
  const auto push = [&](Lit lit) {
    open.push_back(lit);
    lowest[lit] = static_cast<uint32_t>(open.size());
    path.push_back({lit, lowest[lit], 0});
    enter(lit);
  };
  bool wanted = true;
  for (uint32_t index = 0; index < 2 * variables && wanted; ++index) {
    const Lit root = Lit::from_index(index);
    if (lowest[root] == 0 && !implied_by(root).empty()) push(root);
    while (!path.empty()) {
      auto& [lit, place, next_edge] = path.back();
      const Clause implied = implied_by(lit);
      for (; next_edge < implied.size() && lowest[implied[next_edge]] != 0; ++next_edge)
        lowest[lit] = std::min(lowest[lit], lowest[implied[next_edge]]);
      if (next_edge < implied.size()) {
        push(implied[next_edge]);
        continue;
      }
      assert(lowest[lit] <= place && open[place - 1] == lit);
      if (lowest[lit] == place) {
        const Clause members = Clause(open).subspan(place - 1);
        for (const Lit member : members) lowest[member] = kClosed;
        wanted &= close(members);
        open.resize(place - 1);
      }
      path.pop_back();
    }
    assert(open.empty());
  }
}

/// Makes `chosen` the representative, in a table by variable, of all `members` of its component.
/// False if its negation is among them.
inline bool represent(std::span<Lit> representatives, Clause members, Lit chosen) {
  for (const Lit lit : members) representatives[lit.var()] = chosen.negated_if(!lit.positive());
  return std::ranges::find(members, ~chosen) == members.end();
}

}  // namespace posse
