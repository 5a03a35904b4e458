#include "cdcl/state/proof.hpp"

#include "cnf/clause_hash.hpp"

namespace posse::cdcl {

void Proof::load_ids(Clause clause) {
  literals_.clear();
  for (const Lit lit : clause) literals_.push_back(names_.id_of_inner(lit));
}

void Proof::rename_for_tracer(std::vector<Lit>& literals) {
  for (Lit& lit : literals) {
    if (const Lit user = names_.user_of_id(lit); user != kNoLit) {
      lit = user;
      continue;
    }
    const auto [entry, is_new] = added_.try_emplace(lit.var());
    if (is_new) entry->second = tracer_->new_variable();
    lit = Lit(entry->second, lit.positive());
  }
}

void Proof::compute_tags(Var inner) {
  if (inner >= tags_.size()) tags_.resize(size_t{inner} + 1);
  load_ids(std::array{Lit(inner, false), Lit(inner, true)});
  tags_[inner].id = literals_[0].var();
  rename_for_tracer(literals_);
  for (const size_t sign : {0, 1})
    tags_[inner].by_sign[sign] = static_cast<uint32_t>(hash_of({&literals_[sign], 1}));
}

void Proof::because(Clause antecedent) {
  load_ids(antecedent);
  antecedents_.add(literals_);
}

void Proof::trace(Clause clause, bool defining) {
  assert(!defining || names_.user_of_id(names_.id_of_inner(clause[0])) == kNoLit);
  load_ids(clause);
  if (audit_) audit_->derived(literals_, antecedents_, defining);
  if (tracer_ != nullptr) {
    rename_for_tracer(literals_);
    rename_for_tracer(antecedents_.literals);
    if (!hints_.empty()) tracer_->hint(hints_);
    hints_.clear();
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
