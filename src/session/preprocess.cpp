#include "session/preprocess.hpp"

#include "session/session.hpp"

namespace posse {
namespace {

class Preprocessed final : public Engine {
 public:
  Preprocessed(Context& context, const EngineFactory& make) : context_(simplify(context)) {
    if (!context_.formula.has_empty_clause()) inner_ = make(context_);
  }

  Outcome search() override {
    if (!inner_) return Outcome::Refuted;
    const Outcome outcome = inner_->search();
    if (outcome == Outcome::Model) repair_(context_.model);
    return outcome;
  }

  std::optional<Assignment> take_best() override {
    std::optional<Assignment> best = inner_ ? inner_->take_best() : std::nullopt;
    if (best) repair_(*best);
    return best;
  }

 private:
  Context simplify(Context& outer) {
    constexpr int kRounds = 2;
    // Only what makes the formula smaller at little cost, and adds no variable.
    cdcl::Settings settings = cdcl::without_simplification({});
    settings.eliminate = settings.subsume = settings.substitute = settings.backbone = true;
    Session session(outer, settings, Session::Clauses::OfTheContext);
    session.solver().add(outer.formula);
    session.solver().simplify(kRounds);
    cdcl::Simplified simplified = std::move(session.solver()).take_simplified();
    repair_ = std::move(simplified.extend);
    return outer.simplified(Formula(outer.formula.variables(), std::move(simplified.clauses)));
  }

  std::function<void(Assignment&)> repair_;  // set while `context_` is made
  Context context_;
  std::unique_ptr<Engine> inner_;
};

}  // namespace

std::unique_ptr<Engine> make_preprocessed(Context& context, const EngineFactory& make) {
  return std::make_unique<Preprocessed>(context, make);
}

}  // namespace posse
