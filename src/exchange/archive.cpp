#include "exchange/archive.hpp"

#include <algorithm>

#include "engine/ports/clauses.hpp"
#include "exchange/checkpoint.hpp"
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

void Archive::note_survey(const std::vector<Cube>& in_hand) {
  if (!in_hand.empty()) in_hand_ = in_hand;
}

ClauseList Archive::clauses() const { return merge(recent_, kept_, kImportBudget).clauses; }

std::vector<Cube> Archive::open_cubes(const Cover& cover, std::span<const Cube> refuted) const {
  // Leaving out a refuted cube, as one that is too deep, only repeats some work.
  CubeTree tree;
  const auto add = [&](const Cube& cube) {
    if (cube.size() <= Checkpoint::kLongestCube) tree.add(cube);
  };
  std::ranges::for_each(cover.cubes(), add);
  std::ranges::for_each(refuted, add);
  std::ranges::for_each(in_hand_, add);
  return tree.complement();
}

std::vector<Cube> Archive::joins(Cover cover, std::span<const Cube> refuted) const {
  std::vector<Cube> joined;
  const auto add = [&](const Cube& cube) {
    if (cover.contains(cube)) return;
    if (const Cube& whole = cover.add(cube); whole.size() < cube.size()) joined.push_back(whole);
  };
  std::ranges::for_each(refuted, add);
  std::ranges::for_each(in_hand_, add);
  return joined;
}

}  // namespace posse
