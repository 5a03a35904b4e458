#include "cnf/formula.hpp"

#include <algorithm>
#include <cassert>

#include "base/random.hpp"

namespace posse {
namespace {

bool repeats_a_variable(Clause clause) {
  for (size_t i = 1; i < clause.size(); ++i) {
    if (std::ranges::count(clause.first(i), clause[i].var(), &Lit::var) > 0) return true;
  }
  return false;
}

}  // namespace

Formula::Formula(Var variables, ClauseList clauses) : variables_(variables) {
  auto stored = std::make_shared<const ClauseList>(std::move(clauses));
  literals_ = stored->literals;
  starts_ = stored->starts;
  owner_ = std::move(stored);
  measure();
}

Formula::Formula(Var variables, std::span<const Lit> literals, std::span<const uint32_t> starts,
                 std::shared_ptr<const void> owner)
    : variables_(variables), literals_(literals), starts_(starts), owner_(std::move(owner)) {
  measure();
}

void Formula::measure() {
  shortest_ = size() == 0 ? 0 : UINT32_MAX;
  for (uint32_t i = 0; i < size(); ++i) {
    shortest_ = std::min(shortest_, starts_[i + 1] - starts_[i]);
    longest_ = std::max(longest_, starts_[i + 1] - starts_[i]);
  }
}

Formula Formula::first(uint32_t count) const {
  if (count == size()) return *this;
  return {variables_, literals_.first(starts_[count]), starts_.first(size_t{count} + 1), owner_};
}

Formula Formula::widened(Var variables) const {
  assert(variables >= variables_);
  Formula wider = *this;
  wider.variables_ = variables;
  return wider;
}

bool Formula::operator==(const Formula& other) const {
  return variables_ == other.variables_ && std::ranges::equal(starts_, other.starts_) &&
         std::ranges::equal(literals_, other.literals_);
}

uint64_t Formula::hash() const {
  uint64_t hash = size();
  for (const Clause clause : *this) {
    uint64_t clause_hash = clause.size();
    for (const Lit lit : clause) clause_hash = (clause_hash + lit.index()) * 0x9e3779b97f4a7c15;
    hash = combine(hash, clause_hash);
  }
  return hash;
}

bool ClauseCleaner::clean(std::vector<Lit>& clause) {
  // Most clauses are short and clean, and comparing their literals spares cache misses.
  constexpr size_t kMostCompared = 5;
  if (clause.size() <= kMostCompared && !repeats_a_variable(clause)) return true;
  bool tautology = false;
  size_t kept = 0;
  for (const Lit lit : clause) {
    if (seen_[lit]) continue;
    tautology |= seen_[~lit] != 0;
    seen_[lit] = 1;
    clause[kept++] = lit;
  }
  clause.resize(kept);
  for (const Lit lit : clause) seen_[lit] = 0;
  return !tautology;
}

Formula normalized(const Formula& formula) {
  ClauseCleaner cleaner(formula.variables());
  std::vector<Lit> clause;
  const auto clean = [&](uint32_t i) {
    clause.assign(formula[i].begin(), formula[i].end());
    return cleaner.clean(clause);
  };
  uint32_t untouched = 0;
  while (untouched < formula.size() && clean(untouched) &&
         clause.size() == formula[untouched].size()) {
    ++untouched;
  }
  if (untouched == formula.size()) return formula;

  ClauseList clauses;
  clauses.literals.reserve(formula.literals().size());
  for (uint32_t i = 0; i < formula.size(); ++i) {
    if (clean(i)) clauses.add(clause);
  }
  return {formula.variables(), std::move(clauses)};
}

Formula extended(const Formula& formula, const ClauseList& extra) {
  if (extra.empty()) return formula;
  ClauseList clauses;
  clauses.literals.reserve(formula.literals().size() + extra.literals.size());
  clauses.starts.reserve(size_t{formula.size()} + extra.size() + 1);
  clauses.add_all(formula);
  clauses.add_all(extra);
  Var variables = formula.variables();
  for (const Lit lit : extra.literals) variables = std::max(variables, lit.var() + 1);
  return {variables, std::move(clauses)};
}

}  // namespace posse
