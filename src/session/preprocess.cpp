#include "session/preprocess.hpp"

#include "session/session.hpp"

namespace posse {
namespace {

class Preprocessed final : public Engine {
 public:
  Preprocessed(Context& context, const EngineFactory& make) : context_(context) {
    simplify();
    if (!context.formula.has_empty_clause()) inner_ = make(context);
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
  void simplify() {
    constexpr int kRounds = 2;
    // Only what makes the formula smaller at little cost, and adds no variable.
    cdcl::Settings settings = cdcl::without_simplification({});
    settings.eliminate = settings.subsume = settings.substitute = settings.backbone = true;
    Session session(context_, settings, Session::Clauses::OfTheInput);
    session.solver().add(context_.formula);
    session.solver().simplify(kRounds);
    cdcl::Simplified simplified = std::move(session.solver()).take_simplified();
    context_.formula = Formula(context_.formula.variables(), std::move(simplified.clauses));
    context_.repaired = std::move(simplified.gone);
    repair_ = std::move(simplified.extend);
  }

  Context& context_;
  std::function<void(Assignment&)> repair_;
  std::unique_ptr<Engine> inner_;
};

}  // namespace

std::unique_ptr<Engine> make_preprocessed(Context& context, const EngineFactory& make) {
  return std::make_unique<Preprocessed>(context, make);
}

}  // namespace posse
