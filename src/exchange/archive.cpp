#include "exchange/archive.hpp"

#include <algorithm>

#include "engine/ports/clauses.hpp"
#include "exchange/cube_tree.hpp"

namespace posse {

Archive::Archive(const ClauseList& inherited) {
  for (const Clause clause : inherited) kept_.add(clause, {});
}

void Archive::add(const SharedClauses& fresh) {
  for (const Clause clause : fresh.clauses) recent_.add(clause, {});
  if (recent_.clauses.literals.size() < kept_.clauses.literals.size()) return;
  kept_ = merge(std::exchange(recent_, {}), kept_, kImportBudget);
}

ClauseList Archive::clauses() const { return merge(recent_, kept_, kImportBudget).clauses; }

std::vector<Cube> Archive::open_cubes(const Cover& cover, std::span<const Cube> refuted,
                                      size_t longest) const {
  CubeTree tree;
  const auto add = [&](const Cube& cube) {
    if (cube.size() <= longest) tree.add(cube);
  };
  std::ranges::for_each(cover.cubes(), add);
  std::ranges::for_each(refuted, add);
  std::ranges::for_each(partial_, add);
  return tree.complement();
}

std::vector<Cube> Archive::joins(Cover cover, std::span<const Cube> refuted) const {
  std::vector<Cube> joined;
  const auto add = [&](const Cube& cube) {
    if (cover.contains(cube)) return;
    if (const Cube& whole = cover.add(cube); whole.size() < cube.size()) joined.push_back(whole);
  };
  std::ranges::for_each(refuted, add);
  std::ranges::for_each(partial_, add);
  return joined;
}

}  // namespace posse
