#include "searches/structure/symmetry/graph.hpp"

namespace posse::symmetry {

Graph::Graph(Var variables, const ClauseSet& clauses, Meter& meter)
    : clauses_(clauses),
      meter_(meter),
      literals_(to_offset(2 * size_t{variables})),
      size_(literals_) {
  const ClauseList& list = clauses.clauses();
  for (const Clause clause : list) size_ = to_offset(size_t{size_} + (clause.size() != 2 ? 1 : 0));
  neighbours_ = {size_, [&](const auto& add) {
                   const auto join = [&](Vertex one, Vertex other) {
                     add(one, other);
                     add(other, one);
                   };
                   Vertex next = literals_;
                   for (const Clause clause : list) {
                     meter.spend(4 * clause.size());
                     if (clause.size() == 2) {
                       join(clause[0].index(), clause[1].index());
                       continue;
                     }
                     for (const Lit lit : clause) join(lit.index(), next);
                     ++next;
                   }
                 }};
}

bool Graph::is_symmetry(const Permutation& moves) {
  assert(std::ranges::adjacent_find(moves, std::greater_equal(), &std::pair<Var, Lit>::first) ==
         moves.end());
  std::vector<Var> targets;
  for (const auto& [var, image] : moves) targets.push_back(image.var());
  std::ranges::sort(targets);
  if (!std::ranges::equal(targets, moves, {}, {}, &std::pair<Var, Lit>::first)) return false;

  if (images_.empty()) {
    images_.resize(literals_);
    std::iota(images_.begin(), images_.end(), 0);
    marks_.resize(size());
  }
  const auto set_image = [&](Var var, Lit image) {
    images_[Lit(var, true).index()] = image.index();
    images_[Lit(var, false).index()] = (~image).index();
  };
  for (const auto& [var, image] : moves) set_image(var, image);
  test_ = ++marks_made_;
  // Distinct clauses have distinct images, so it is enough that each image is a clause.
  const bool holds = std::ranges::all_of(targets, [&](Var var) {
    return keeps_clauses_of(Lit(var, true)) && keeps_clauses_of(Lit(var, false));
  });
  for (const Var var : targets) set_image(var, Lit(var, true));
  return holds;
}

bool Graph::keeps_clauses_of(Lit lit) {
  const uint64_t is_partner = ++marks_made_;
  for (const Vertex next : neighbours(images_[lit.index()])) {
    if (is_literal(next)) marks_[next] = is_partner;
  }
  meter_.spend(20 + 3 * neighbours(lit.index()).size());
  return std::ranges::all_of(neighbours(lit.index()), [&](Vertex next) {
    if (is_literal(next)) return marks_[images_[next]] == is_partner;
    if (std::exchange(marks_[next], test_) == test_) return true;
    image_.clear();
    for (const Vertex member : neighbours(next)) image_.push_back(Lit::from_index(images_[member]));
    meter_.spend(30 + 12 * image_.size());
    return clauses_.contains(image_);
  });
}

}  // namespace posse::symmetry
