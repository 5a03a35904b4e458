#include "searches/structure/symmetry_proof.hpp"

#include <numeric>

#include "base/distinct.hpp"

namespace posse {

SymmetryProof::SymmetryProof(ProofLog& log, Var variables, Meter& meter)
    : log_(log), derivation_(&log, variables, meter), copies_(variables) {
  std::iota(copies_.begin(), copies_.end(), 0);
}

void SymmetryProof::restate(std::span<const Lit> fixed, const Formula& open) {
  for (const Lit lit : fixed) derivation_.add({copy_of(lit)});
  for (const Clause clause : open) derivation_.add(copy_of(clause));
  for (const Clause clause : open_) derivation_.remove(copy_of(clause));
  for (const Clause clause : cuts_) derivation_.remove(copy_of(clause));
  open_ = open;
  occurrences_ = occurrences_of(open);
  cuts_.clear();
}

void SymmetryProof::lead(Lit leader, Lit follower, const Symmetry& symmetry) {
  const std::vector<uint32_t> touched = touched_by(symmetry);
  for (const uint32_t index : touched) derivation_.retire(copy_of(open_[index]));
  for (const Clause cut : cuts_) derivation_.retire(copy_of(cut));

  const Lit applies = copy_of(follower);
  std::vector<Var> next;
  for (const auto& [var, image] : symmetry)
    next.push_back(
        derivation_.define_choice(applies, copy_of(image), copy_of(Lit(var, true))).var());
  for (size_t i = 0; i < next.size(); ++i) copies_[symmetry[i].first] = next[i];

  for (const uint32_t index : touched) derivation_.add_by_cases(copy_of(open_[index]), applies);
  // Where the symmetry applies, the leader is true. Elsewhere the earlier cuts hold as they did.
  cuts_.add({leader, ~follower});
  for (const Clause cut : cuts_) derivation_.add(copy_of(cut));
  derivation_.sweep();
}

std::vector<uint32_t> SymmetryProof::touched_by(const Symmetry& symmetry) const {
  std::vector<uint32_t> touched;
  for (const auto& [var, image] : symmetry) {
    for (const Lit lit : {image, ~image})
      touched.insert(touched.end(), occurrences_[lit].begin(), occurrences_[lit].end());
  }
  sort_distinct(touched);
  return touched;
}

void SymmetryProof::add(Clause clause, const ClauseList& /*antecedents*/) {
  log_.add(copy_of(clause));
}

void SymmetryProof::remove(Clause clause) { log_.remove(copy_of(clause)); }

Var SymmetryProof::new_variable() { return log_.new_variable(static_cast<Var>(copies_.size())); }

Lit SymmetryProof::copy_of(Lit lit) const {
  return lit.var() < copies_.size() ? Lit(copies_[lit.var()], lit.positive()) : lit;
}

Clause SymmetryProof::copy_of(Clause clause) {
  literals_.clear();
  for (const Lit lit : clause) literals_.push_back(copy_of(lit));
  return literals_;
}

}  // namespace posse
