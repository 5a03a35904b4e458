#include "engine/short_imports.hpp"

namespace posse {
namespace {

constexpr size_t kLongest = 3;
constexpr Ticks kTicksBetweenRebuildsPerLiteral = 2000;

}  // namespace

ShortImports::ShortImports(Context& context)
    : context_(context),
      is_unit_(context.formula.variables()),
      interval_(kTicksBetweenRebuildsPerLiteral * context.formula.literals().size()),
      due_(context.meter.spent() + interval_ / 4) {}

bool ShortImports::absorb() {
  const size_t room = 16 + context_.formula.size() / 10;
  const size_t before = units_.size() + clauses_.size();
  for (const Clause clause : context_.imports.take()) {
    if (clause.size() == 1) {
      if (!is_unit_[clause[0]]) units_.push_back(clause[0]);
      is_unit_[clause[0]] = 1;
    } else if (clause.size() <= kLongest && clauses_.size() < room) {
      clauses_.add(clause);
    }
  }
  const size_t added = units_.size() + clauses_.size() - before;
  context_.counters.clauses_imported += added;
  // A rebuild also loses what the engine has tuned, such as clause weights, so they grow rarer.
  if (added > 0) due_ = context_.meter.spent() + interval_ + context_.meter.spent() / 4;
  return added > 0;
}

Formula ShortImports::added_to(const Formula& formula) const {
  ClauseList extra = clauses_;
  for (const Lit unit : units_) extra.add({unit});
  return extended(formula, extra);
}

}  // namespace posse
