#include "cdcl/state/proof.hpp"

#include <array>
#include <cassert>
#include <stdexcept>

#include "cnf/clause_hash.hpp"

namespace posse::cdcl {

void Proof::load_ids(Clause clause) {
  literals_.clear();
  for (const Lit lit : clause) literals_.push_back(names_.id_of_inner(lit));
}

void Proof::rename_for_tracer(std::vector<Lit>& literals) {
  assert(tracer_ != nullptr);
  for (Lit& lit : literals) {
    if (const Lit user = names_.user_of_id(lit); user != kNoLit) {
      lit = user;
      continue;
    }
    const auto [entry, is_new] = added_.try_emplace(lit.var());
    if (is_new) {
      entry->second = reserved_ ? *reserved_ : tracer_->new_variable();
      reserved_.reset();
    }
    lit = Lit(entry->second, lit.positive());
  }
}

bool Proof::reserve_variable() {
  try {
    if (tracer_ != nullptr && !reserved_) reserved_ = tracer_->new_variable();
  } catch (const std::overflow_error&) {
    return false;
  }
  return true;
}

std::span<const Var> Proof::tracer_numbers(Var variables) {
  for (auto inner = static_cast<Var>(tracer_numbers_.size()); inner < variables; ++inner) {
    load_ids(std::array{Lit(inner, true)});
    rename_for_tracer(literals_);
    tracer_numbers_.push_back(literals_[0].var());
  }
  assert(tracer_numbers_.size() == variables);
  return tracer_numbers_;
}

void Proof::because(Clause antecedent) {
  assert(!antecedent.empty() && wants_antecedents());
  load_ids(antecedent);
  antecedents_.add(literals_);
}

void Proof::because(Clause derived, const ClauseList& chain) {
  if (wants_antecedents()) {
    for (const Clause antecedent : chain) because(antecedent);
  }
  if (!wants_hints()) return;
  const auto hint = [&](Clause clause) {
    load_ids(clause);
    rename_for_tracer(literals_);
    hints_.hashes.push_back(hash_of(literals_));
  };
  hints_.hashes.clear();
  hint(derived);
  for (const Clause antecedent : chain) hint(antecedent);
}

void Proof::trace(Clause clause, bool defining) {
  assert(!defining || names_.user_of_id(names_.id_of_inner(clause[0])) == kNoLit);
  load_ids(clause);
  if (audit_) audit_->derived(literals_, antecedents_, defining);
  if (tracer_ != nullptr) {
    rename_for_tracer(literals_);
    rename_for_tracer(antecedents_.literals);
    if (!hints_.hashes.empty()) tracer_->hint(hints_.hashes);
    hints_.hashes.clear();
    tracer_->add(literals_, antecedents_);
  }
  antecedents_.clear();
}

void Proof::trace_removal(Clause clause) {
  load_ids(clause);
  if (audit_) audit_->deleted(literals_);
  if (tracer_ == nullptr) return;
  rename_for_tracer(literals_);
  tracer_->remove(literals_);
}

}  // namespace posse::cdcl
