#include "cnf/reduction.hpp"

#include <algorithm>

namespace posse {
namespace {

ClauseList substitute(const Formula& formula, std::span<const Lit> units,
                      std::span<const Lit> representatives) {
  LitMap<uint8_t> is_true(formula.variables());
  for (const Lit unit : units) is_true[unit] = 1;
  ClauseCleaner cleaner(formula.variables());
  ClauseList result;
  std::vector<Lit> kept;
  for (const Clause clause : formula) {
    if (std::ranges::any_of(clause, [&](Lit lit) { return is_true[lit]; })) continue;
    kept.clear();
    for (const Lit lit : clause) {
      if (is_true[~lit]) continue;
      kept.push_back(
          representatives.empty() ? lit : representatives[lit.var()].negated_if(!lit.positive()));
    }
    if (cleaner.clean(kept)) result.add(kept);
  }
  if (std::ranges::any_of(units, [&](Lit unit) { return is_true[~unit]; })) result.close();
  return result;
}

}  // namespace

std::vector<Var> occurring_variables(const Formula& formula) {
  std::vector<bool> occurs(formula.variables());
  for (const Lit lit : formula.literals()) occurs[lit.var()] = true;
  std::vector<Var> vars;
  for (Var var = 0; var < formula.variables(); ++var) {
    if (occurs[var]) vars.push_back(var);
  }
  return vars;
}

Reduction::Reduction(const Formula& outer, std::span<const Lit> units,
                     std::span<const Lit> representatives)
    : image_(outer.variables(), kGone), constants_(outer.variables()) {
  const bool substituted = !units.empty() || !representatives.empty();
  const Formula source =
      substituted ? Formula(outer.variables(), substitute(outer, units, representatives)) : outer;

  origin_ = occurring_variables(source);
  for (Var var = 0; var < origin_.size(); ++var) image_[origin_[var]] = Lit(var, true);
  for (Var var = 0; var < representatives.size(); ++var) {
    const Lit leader = representatives[var];
    if (const auto lit = inner(leader)) image_[var] = *lit;
    constants_[var] = !leader.positive();
  }
  for (const Lit unit : units) make_true(constants_, unit);

  if (origin_.size() == outer.variables()) {
    inner_ = source;
    return;
  }
  ClauseList renumbered;
  renumbered.starts.assign(source.starts().begin(), source.starts().end());
  renumbered.literals.reserve(source.literals().size());
  for (const Lit lit : source.literals()) {
    renumbered.literals.push_back(image_[lit.var()].negated_if(!lit.positive()));
  }
  inner_ = Formula(static_cast<Var>(origin_.size()), std::move(renumbered));
}

std::optional<Lit> Reduction::inner(Lit outer) const {
  const Lit image = image_[outer.var()];
  if (image == kGone) return std::nullopt;
  return image.negated_if(!outer.positive());
}

Assignment Reduction::expand(const Assignment& inner) const {
  Assignment outer = constants_;
  for (Var var = 0; var < outer.size(); ++var) {
    if (image_[var] != kGone) outer[var] = holds(inner, image_[var]);
  }
  return outer;
}

Assignment Reduction::project(const Assignment& outer) const {
  Assignment inner(origin_.size());
  for (Var var = 0; var < inner.size(); ++var) inner[var] = outer[origin_[var]];
  return inner;
}

}  // namespace posse
