#include "oracle.hpp"

#include <algorithm>

namespace posse::cdcl::tester {

Oracle::Masks Oracle::masks_of(std::span<const Lit> literals) {
  Masks masks;
  for (const Lit lit : literals)
    (lit.positive() ? masks.positive : masks.negative) |= Bits{1} << lit.var();
  return masks;
}

void Oracle::add(Clause clause) {
  const Masks masks = masks_of(clause);
  if ((masks.positive & masks.negative) == 0) clauses_.push_back(masks);
}

Status Oracle::solve(std::span<const Lit> assumptions, uint64_t most_nodes) {
  const Masks assumed = masks_of(assumptions);
  if ((assumed.positive & assumed.negative) != 0) return Status::Unsatisfiable;
  nodes_left_ = most_nodes;
  return search(assumed, 0);
}

void Oracle::write_model(Assignment& values) const {
  for (Var var = 0; var < values.size(); ++var) {
    if (((model_.positive | model_.negative) >> var & 1) != 0)
      values[var] = model_.positive >> var & 1;
  }
}

bool Oracle::reduce(Masks& assigned, size_t first) {
  const size_t start = clauses_.size();
  clauses_.resize(2 * start - first);
  const Masks* from = clauses_.data() + first;
  Masks* const to = clauses_.data() + start;
  size_t count = start - first;
  for (bool changed = true; std::exchange(changed, false); from = to) {
    size_t kept = 0;
    for (const Masks& clause : std::span(from, count)) {
      if (((clause.positive & assigned.positive) | (clause.negative & assigned.negative)) != 0)
        continue;
      const Masks open{clause.positive & ~assigned.negative, clause.negative & ~assigned.positive};
      const Bits variables = open.positive | open.negative;
      if (variables == 0) return false;
      if ((variables & (variables - 1)) != 0) {
        to[kept++] = open;
        continue;
      }
      assigned = {assigned.positive | open.positive, assigned.negative | open.negative};
      changed = true;
    }
    count = kept;
  }
  clauses_.resize(start + count);
  return true;
}

Status Oracle::search(Masks assigned, size_t first) {
  if (nodes_left_ == 0) return Status::Unknown;
  --nodes_left_;
  const size_t start = clauses_.size();
  Status status = Status::Unsatisfiable;
  if (const bool consistent = reduce(assigned, first); consistent && clauses_.size() == start) {
    model_ = assigned;
    status = Status::Satisfiable;
  } else if (consistent) {
    // A variable of a binary clause if there is one, which one branch satisfies.
    const auto binary = std::find_if(clauses_.begin() + start, clauses_.end(), [](Masks clause) {
      Bits variables = clause.positive | clause.negative;
      variables &= variables - 1;
      return (variables & (variables - 1)) == 0;
    });
    const Masks clause = binary == clauses_.end() ? clauses_[start] : *binary;
    const Bits variables = clause.positive | clause.negative;
    const Bits bit = variables & -variables;
    Masks one{assigned.positive | bit, assigned.negative};
    Masks other{assigned.positive, assigned.negative | bit};
    if ((clause.negative & bit) != 0) std::swap(one, other);
    status = search(one, start);
    if (status == Status::Unsatisfiable) status = search(other, start);
  }
  clauses_.resize(start);
  return status;
}

}  // namespace posse::cdcl::tester
