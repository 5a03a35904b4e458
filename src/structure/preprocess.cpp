#include "structure/preprocess.hpp"

#include "learning/cadical_session.hpp"

namespace posse {
namespace {

class Preprocessed final : public Engine {
 public:
  Preprocessed(Context& context, const EngineFactory& make) : context_(context) {
    simplify();
    list_repaired();
    if (!context.formula.has_empty_clause()) inner_ = make(context);
  }

  Outcome search() override {
    if (!inner_) return Outcome::Refuted;
    const Outcome outcome = inner_->search();
    if (outcome == Outcome::Model) repair(context_.model);
    return outcome;
  }

  std::optional<Assignment> take_best() override {
    std::optional<Assignment> best = inner_ ? inner_->take_best() : std::nullopt;
    if (best) repair(*best);
    return best;
  }

 private:
  void simplify() {
    constexpr int kRounds = 2;
    CadicalSession session(context_, context_.proof);
    session.add_formula(context_.formula);
    session.simplify(kRounds);
    session.for_each_removed([&](Clause clause, Clause witness) {
      removed_.add(clause);
      witnesses_.add(witness);
      if (clause.size() == 1) context_.share(clause);
    });
    context_.formula = Formula(context_.formula.variables(), session.remaining_clauses());
  }

  void list_repaired() {
    std::vector<uint8_t> is_witness(context_.formula.variables());
    for (const Lit lit : witnesses_.literals) is_witness[lit.var()] = 1;
    for (Var var = 0; var < is_witness.size(); ++var) {
      if (is_witness[var]) context_.repaired.push_back(var);
    }
  }

  void repair(Assignment& values) const {
    for (uint32_t i = 0; i < removed_.size(); ++i) {
      if (satisfies(values, removed_[i])) continue;
      for (const Lit lit : witnesses_[i]) make_true(values, lit);
    }
  }

  Context& context_;
  ClauseList removed_;
  ClauseList witnesses_;
  std::unique_ptr<Engine> inner_;
};

}  // namespace

std::unique_ptr<Engine> make_preprocessed(Context& context, const EngineFactory& make) {
  return std::make_unique<Preprocessed>(context, make);
}

}  // namespace posse
