#include "check/checker.hpp"

#include "check/clause_store.hpp"
#include "check/lrat_checker.hpp"
#include "check/proof_reader.hpp"

namespace posse {
namespace {

/// Renumbers variables as they are met, so that a high number costs nothing.
class Renumbering {
 public:
  explicit Renumbering(ClauseStore& store) : store_(store) {}

  /// Without repeated literals. Valid until the next call.
  Clause operator()(Clause clause) {
    result_.clear();
    ++stamp_;
    for (const Lit outer : clause) {
      const Lit lit(inner(outer.var()), outer.positive());
      if (std::exchange(seen_[lit.index()], stamp_) != stamp_) result_.push_back(lit);
    }
    return result_;
  }

 private:
  Var inner(Var outer) {
    const auto [entry, fresh] = inner_.try_emplace(outer);
    if (fresh) {
      entry->second = store_.new_variable();
      seen_.resize(seen_.size() + 2);
    }
    return entry->second;
  }

  ClauseStore& store_;
  std::unordered_map<Var, Var> inner_;
  std::vector<uint64_t> seen_;
  uint64_t stamp_ = 0;
  std::vector<Lit> result_;
};

}  // namespace

uint64_t check_proof(const Formula& formula, std::unique_ptr<ByteSource> proof,
                     const std::string& name) {
  ProofReader reader(std::move(proof), name, {formula.variables(), formula.size()});
  if (reader.is_lrat()) return check_lrat(formula, reader);
  ClauseStore store;
  Renumbering renumber(store);
  for (const Clause clause : formula) store.add(renumber(clause));

  uint64_t additions = 0;
  for (ProofStep step; !store.refuted();) {
    if (!reader.next(step)) reader.fail("the proof ends without a contradiction");
    const Clause clause = renumber(step.clause);
    if (step.deletion) {
      store.remove(clause);
      continue;
    }
    if (!store.admits(clause))
      reader.fail("this clause does not follow: it is neither RUP nor RAT");
    store.add(clause);
    ++additions;
  }
  return additions;
}

}  // namespace posse
