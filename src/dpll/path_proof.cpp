#include "dpll/path_proof.hpp"

#include <array>
#include <cassert>

#include "proof/drat.hpp"

namespace posse {

void PathProof::enter(std::span<const Lit> path) {
  if (!is_on()) return;
  prefix_.clear();
  append_step(prefix_, kAddStep, negation(path));
  prefix_.pop_back();
  starts_.resize(path.size() + 1, deletions_.size());
}

void PathProof::add(std::initializer_list<Lit> literals) {
  constexpr size_t kMostLiterals = 3;
  assert(literals.size() <= kMostLiterals);
  assert(!prefix_.empty());
  std::array<char, kMostLiterals * kLongestCode + 1> tail{};
  char* end = tail.data();
  for (const Lit lit : literals) end = encode_literal(lit, end);
  const size_t start = deletions_.size();
  deletions_.append(prefix_).append(tail.data(), static_cast<size_t>(end + 1 - tail.data()));
  log_->append(std::string_view(deletions_).substr(start));
  deletions_[start] = kDeleteStep;
  // Checkers differ on what deleting a unit means.
  if (starts_.size() == 1 && literals.size() == 1) deletions_.resize(start);
}

void PathProof::refute(std::span<const Lit> path) {
  if (!is_on()) return;
  const std::vector<Lit> clause = negation(path);
  log_->add(clause);
  leave(path.size());
  if (clause.size() > 1) append_step(deletions_, kDeleteStep, clause);
}

void PathProof::leave(size_t depth) {
  if (depth >= starts_.size()) return;
  assert(starts_[depth] <= deletions_.size());
  log_->append(std::string_view(deletions_).substr(starts_[depth]));
  deletions_.resize(starts_[depth]);
  starts_.resize(depth);
}

}  // namespace posse
