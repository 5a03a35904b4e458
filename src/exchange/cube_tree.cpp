#include "exchange/cube_tree.hpp"

namespace posse {

bool CubeTree::add(std::span<const Lit> cube) {
  uint32_t at = 0;
  for (const Lit lit : cube) {
    Node& node = nodes_[at];
    if (node.added) return true;
    if (node.is_split() && node.var != lit.var()) return false;
    node.var = lit.var();
    uint32_t& child = node.children[lit.positive() ? 1 : 0];
    if (child == 0) child = static_cast<uint32_t>(nodes_.size());
    at = child;
    if (at == nodes_.size()) nodes_.emplace_back();
  }
  nodes_[at].added = true;
  return true;
}

std::vector<Cube> CubeTree::complement() const {
  std::vector<Cube> rest;
  for (std::vector<std::pair<uint32_t, Cube>> pending(1); !pending.empty();) {
    const auto [at, path] = std::move(pending.back());
    pending.pop_back();
    const Node& node = nodes_[at];
    if (node.added) continue;
    if (!node.is_split()) return {Cube()};
    for (const bool value : {false, true}) {
      Cube side = path;
      side.emplace_back(node.var, value);
      if (const uint32_t child = node.children[value ? 1 : 0])
        pending.emplace_back(child, std::move(side));
      else
        rest.push_back(std::move(side));
    }
  }
  return rest;
}

}  // namespace posse
