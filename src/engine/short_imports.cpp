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

size_t ShortImports::keep(const ClauseList& imported) {
  const size_t room = 16 + context_.formula.size() / 10;
  const size_t before = units_.size() + clauses_.size();
  for (const Clause clause : imported) {
    if (clause.size() == 1) {
      if (!is_unit_[clause[0]]) units_.push_back(clause[0]);
      is_unit_[clause[0]] = 1;
    } else if (clause.size() <= kLongest && clauses_.size() < room) {
      clauses_.add(clause);
    }
  }
  const size_t added = units_.size() + clauses_.size() - before;
  fresh_ += added;
  return added;
}

bool ShortImports::absorb() {
  context_.counters.clauses_imported += keep(context_.imports.take());
  if (std::exchange(fresh_, 0) == 0) return false;
  // A rebuild also loses what the engine has tuned, such as clause weights, so they grow rarer.
  due_ = context_.meter.spent() + interval_ + context_.meter.spent() / 4;
  return true;
}

Formula ShortImports::added_to(const Formula& formula) const {
  ClauseList extra = clauses_;
  for (const Lit unit : units_) extra.add({unit});
  return extended(formula, extra);
}

}  // namespace posse
