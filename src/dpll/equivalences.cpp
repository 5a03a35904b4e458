#include "dpll/equivalences.hpp"

#include <algorithm>

namespace posse {
namespace {

/// Tarjan's algorithm, with an explicit stack: implication chains can be millions long.
class Components {
 public:
  Components(Var variables, const Implications& graph) : graph_(graph), nodes_(variables) {}

  Lit leader(Lit lit) {
    if (nodes_[lit].order == 0) explore(lit);
    return nodes_[lit].leader;
  }

 private:
  static constexpr uint32_t kClosed = UINT32_MAX;

  struct Node {
    uint32_t order = 0;
    uint32_t low = 0;
    uint32_t next_edge = 0;
    Lit leader;
  };

  void explore(Lit root) {
    enter(root);
    while (!path_.empty()) {
      const Lit lit = path_.back();
      Node& node = nodes_[lit];
      if (node.next_edge == graph_[lit].size()) {
        path_.pop_back();
        if (node.low == node.order) close(lit);
      } else if (const Lit next = graph_[lit][node.next_edge]; nodes_[next].order == 0) {
        enter(next);
      } else {
        node.low = std::min(node.low, nodes_[next].low);
        ++node.next_edge;
      }
    }
  }

  void enter(Lit lit) {
    nodes_[lit].order = nodes_[lit].low = ++count_;
    path_.push_back(lit);
    open_.push_back(lit);
  }

  void close(Lit root) {
    const auto first = std::find(open_.rbegin(), open_.rend(), root).base() - 1;
    const Lit least = *std::min_element(first, open_.end());
    for (const Lit member : std::span(first, open_.end())) {
      nodes_[member].leader = least;
      nodes_[member].low = kClosed;
    }
    open_.erase(first, open_.end());
  }

  const Implications& graph_;
  LitMap<Node> nodes_;
  std::vector<Lit> path_;
  std::vector<Lit> open_;
  uint32_t count_ = 0;
};

}  // namespace

std::optional<std::vector<Lit>> equivalence_classes(Var variables, const Implications& graph) {
  Components components(variables, graph);
  std::vector<Lit> representatives(variables);
  for (Var var = 0; var < variables; ++var) {
    representatives[var] = components.leader(Lit(var, true));
    if (representatives[var] == components.leader(Lit(var, false))) return std::nullopt;
  }
  return representatives;
}

}  // namespace posse
