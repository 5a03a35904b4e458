#include "tree/implication_graph.hpp"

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

Closure::Closure(Var variables, Implications graph)
    : graph_(std::move(graph)),
      rows_(variables),
      room_(std::min<size_t>((size_t{1} << 20) + 4 * graph_.total(), UINT32_MAX / 2)),
      reached_(variables) {}

std::span<const Lit> Closure::implied_by(Lit lit) {
  if (const Row row = rows_[lit]; row.start != UINT32_MAX) {
    return std::span(stored_).subspan(row.start, row.size);
  }
  row_.assign(1, lit);
  reached_[lit] = 1;
  for (size_t i = 0; i < row_.size(); ++i) {
    work_ += graph_[row_[i]].size();
    for (const Lit next : graph_[row_[i]]) {
      if (!std::exchange(reached_[next], 1)) row_.push_back(next);
    }
  }
  for (const Lit member : row_) reached_[member] = 0;
  const auto implied = std::span<const Lit>(row_).subspan(1);
  if (stored_.size() + implied.size() <= room_) {
    rows_[lit] = {static_cast<uint32_t>(stored_.size()), static_cast<uint32_t>(implied.size())};
    stored_.insert(stored_.end(), implied.begin(), implied.end());
  }
  return implied;
}

}  // namespace posse
