#include "referee.hpp"

#include <algorithm>

#include "cnf/clause_hash.hpp"

namespace posse::cdcl::tester {
namespace {

constexpr uint64_t kNodesForAClaim = 1'000'000;

[[noreturn]] void blame(const std::string& what, Clause clause) {
  std::string text = what + ":";
  for (const Lit lit : clause) text.append(" ").append(std::to_string(lit.dimacs()));
  throw Fault(text);
}

}  // namespace

Referee::Referee(Var variables, Tracing tracing)
    : user_variables_(variables), variables_(variables), tracing_(tracing) {
  for (Var var = 0; tracing != Tracing::None && var < variables; ++var) proof_.new_variable();
}

void Referee::put_in_proof(Clause clause) {
  if (tracing_ == Tracing::None) return;
  std::vector<Lit> distinct(clause.begin(), clause.end());
  std::ranges::sort(distinct);
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  proof_.add(distinct);
}

void Referee::note_added(Clause clause) {
  added_.add(clause);
  oracle_.add(clause);
  put_in_proof(clause);
}

bool Referee::admit_import(Clause clause) {
  constexpr uint64_t kNodesForAnImport = 10;
  if (oracle_.solve(negation(clause), kNodesForAnImport) != Status::Unsatisfiable) return false;
  put_in_proof(clause);
  return true;
}

void Referee::check_form(Clause clause, Var end) {
  for (size_t i = 0; i < clause.size(); ++i) {
    if (clause[i].var() >= end) blame("a clause has an unknown variable", clause);
    if (std::ranges::count(clause.first(i), clause[i].var(), &Lit::var) > 0)
      blame("a clause has a variable twice", clause);
  }
}

void Referee::check_implied(Clause clause, const char* what) {
  if (tracing_ != Tracing::None) {
    if (!proof_.implies(clause)) blame(std::string(what) + " is not in the proof", clause);
    return;
  }
  const Status status = oracle_.solve(negation(clause), kNodesForAClaim);
  if (status == Status::Satisfiable) blame(std::string(what) + " is not implied", clause);
  undecided_ += status == Status::Unknown ? 1 : 0;
}

void Referee::check_model(const Assignment& values, std::span<const Lit> assumptions) const {
  if (values.size() != user_variables_) throw Fault("the model has the wrong size");
  for (const Clause clause : added_) {
    if (!satisfies(values, clause)) blame("the model leaves a clause false", clause);
  }
  for (const Lit lit : assumptions) {
    if (!holds(values, lit)) blame("the model leaves an assumption false", {&lit, 1});
  }
}

void Referee::check_failed(std::span<const Lit> failed, std::span<const Lit> assumptions) {
  for (const Lit lit : failed) {
    if (std::ranges::count(assumptions, lit) == 0)
      blame("a failed literal was not assumed", {&lit, 1});
  }
  check_implied(negation(failed), "the negation of the failed assumptions");
  // That spares the oracle the same search for each later claim.
  if (failed.empty()) oracle_.add({});
}

void Referee::check_best(const Assignment& values) {
  if (values.size() != user_variables_) throw Fault("the best assignment has the wrong size");
  for (const Clause clause : added_) {
    if (clause.size() != 1 || satisfies(values, clause)) continue;
    if (oracle_.solve({}, kNodesForAClaim) != Status::Satisfiable) return;
    blame("the best assignment leaves a unit false", clause);
  }
}

void Referee::check_simplified(const Simplified& simplified, Assignment values) {
  Oracle rest;
  for (const Clause clause : simplified.clauses) {
    check_form(clause, user_variables_);
    check_implied(clause, "a simplified clause");
    rest.add(clause);
  }
  const Status status = rest.solve({}, kNodesForAClaim);
  undecided_ += status == Status::Unknown ? 1 : 0;
  if (status != Status::Satisfiable) return;
  rest.write_model(values);
  simplified.extend(values);
  check_model(values, {});
}

void Referee::spend(Ticks ticks) {
  constexpr Ticks kMostTicks = 1'000'000'000;
  ticks_ += ticks;
  if (ticks_ > kMostTicks) throw Fault("the solver does not come to an end");
  if (payments_left_ > 0 && --payments_left_ == 0) throw Interruption();
}

void Referee::learned(Clause clause, uint32_t /*glue*/) {
  ++exports_;
  if (clause.size() > longest_) blame("an exported clause is too long", clause);
  check_form(clause, user_variables_);
  check_implied(clause, "an exported clause");
}

void Referee::add(Clause clause, const ClauseList& antecedents) {
  check_form(clause, variables_);
  for (const Clause antecedent : antecedents) {
    check_form(antecedent, variables_);
    if (!proof_.implies(antecedent)) blame("an antecedent is not in the proof", antecedent);
  }
  const bool may_define = !clause.empty() && clause[0].var() >= user_variables_;
  if (!(may_define ? proof_.admits(clause) : proof_.implies(clause)))
    blame("a lemma does not follow", clause);
  proof_.add(clause);
  ++copies_[hash_of(clause)];
}

void Referee::remove(Clause clause) {
  if (copies_[hash_of(clause)]-- == 0) blame("a deleted clause is not the solver's", clause);
  proof_.remove(clause);
}

Var Referee::new_variable() {
  ++variables_;
  return proof_.new_variable();
}

}  // namespace posse::cdcl::tester
