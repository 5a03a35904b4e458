#include "cdcl/state/audit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "base/distinct.hpp"

namespace posse::cdcl {
namespace {

[[noreturn]] void fail_audit(const char* what, Clause clause) {
  std::string text = fmt::format("CDCL check: {}:", what);
  for (const Lit lit : clause) text += fmt::format(" {}", lit.dimacs());
  throw std::logic_error(text);
}

}  // namespace

void Audit::make_room(Clause clause) {
  for (const Lit lit : clause) {
    for (; variables_ <= lit.var(); ++variables_) store_.new_variable();
  }
  units_.resize(variables_);
}

void Audit::given(Clause clause) {
  make_room(clause);
  std::vector<Lit> distinct(clause.begin(), clause.end());
  sort_distinct(distinct);
  given_.add(distinct);
  store_.add(distinct);
  if (distinct.size() == 1) units_[distinct[0]] = 1;
}

bool Audit::follows_in_order(Clause clause, const ClauseList& antecedents) {
  std::vector<Lit> assumed = negation(clause);
  std::erase_if(assumed, [&](Lit lit) { return std::exchange(units_[lit], 1) != 0; });
  bool conflict = false;
  for (const Clause antecedent : antecedents) {
    const auto is_open = [&](Lit lit) { return units_[~lit] == 0; };
    const auto open = std::ranges::count_if(antecedent, is_open);
    conflict = open == 0;
    if (open != 1) break;
    const Lit implied = *std::ranges::find_if(antecedent, is_open);
    if (std::exchange(units_[implied], 1) == 0) assumed.push_back(implied);
  }
  for (const Lit lit : assumed) units_[lit] = 0;
  return conflict;
}

void Audit::derived(Clause clause, const ClauseList& antecedents, bool defining) {
  make_room(clause);
  if (!(defining ? store_.admits(clause) : store_.implies(clause)))
    fail_audit("a clause does not follow", clause);
  for (const Clause antecedent : antecedents) {
    if (!store_.implies(antecedent)) fail_audit("an antecedent is not known", antecedent);
  }
  if (!antecedents.empty() && !follows_in_order(clause, antecedents))
    fail_audit("the antecedents do not give their clause", clause);
  store_.add(clause);
  if (clause.size() == 1) units_[clause[0]] = 1;
}

void Audit::deleted(Clause clause) { store_.remove(clause); }

void Audit::verify_model(const Assignment& values) const {
  for (const Clause clause : given_) {
    if (!satisfies(values, clause)) fail_audit("the model leaves a clause false", clause);
  }
}

}  // namespace posse::cdcl
