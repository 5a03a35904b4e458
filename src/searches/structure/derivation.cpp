#include "searches/structure/derivation.hpp"

#include <algorithm>
#include <cassert>

#include "base/distinct.hpp"

namespace posse {
namespace {

/// For adding a clause, and deleting it later.
constexpr Ticks kTicksPerLoggedLiteral = 40;
constexpr Ticks kTicksPerRehearsedLiteral = 4;

}  // namespace

void Derivation::add(Clause clause) {
  assert(!clause.empty());
  ++lemmas_;
  meter_.spend(clause.size() *
               (log_ != nullptr ? kTicksPerLoggedLiteral : kTicksPerRehearsedLiteral));
  if (log_ != nullptr && tidy(clause)) log_->add(tidy_);
}

void Derivation::add_by_cases(Clause clause, Lit split) {
  one_case_.assign(clause.begin(), clause.end());
  one_case_.push_back(split);
  add(one_case_);
  add(clause);
  remove(one_case_);
}

void Derivation::add_for_now(Clause clause) {
  add(clause);
  retire(clause);
}

void Derivation::remove(Clause clause) {
  if (log_ != nullptr && tidy(clause)) log_->remove(tidy_);
}

void Derivation::sweep() {
  for (const Clause clause : retired_) remove(clause);
  retired_.clear();
}

Lit Derivation::define_or_and(std::optional<Lit> either, Lit first, Lit second) {
  const Lit gate = new_variable();
  define({gate, ~first, ~second});
  if (either) {
    define({gate, ~*either});
    define({~gate, *either, first});
    define({~gate, *either, second});
  } else {
    define({~gate, first});
    define({~gate, second});
  }
  return gate;
}

Lit Derivation::define_choice(Lit condition, Lit if_true, Lit if_false) {
  const Lit gate = new_variable();
  define({gate, ~condition, ~if_true});
  define({gate, condition, ~if_false});
  define({~gate, ~condition, if_true});
  define({~gate, condition, if_false});
  return gate;
}

Var Derivation::define_constant(bool value) {
  const Var var = new_variable().var();
  add({Lit(var, value)});
  return var;
}

Lit Derivation::new_variable() {
  return {log_ != nullptr ? log_->new_variable(input_variables_) : input_variables_, true};
}

bool Derivation::tidy(Clause clause) {
  tidy_.assign(clause.begin(), clause.end());
  sort_distinct(tidy_);
  if (std::ranges::adjacent_find(tidy_, {}, &Lit::var) != tidy_.end()) return false;
  std::iter_swap(tidy_.begin(), std::ranges::find(tidy_, clause[0]));
  return true;
}

}  // namespace posse
