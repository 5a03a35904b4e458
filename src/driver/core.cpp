#include "driver/core.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <stdexcept>

#include "base/distinct.hpp"
#include "cdcl/solver.hpp"
#include "cnf/occurrences.hpp"

namespace posse {
namespace {

/// The indices of clauses.
using FormulaPart = std::vector<uint32_t>;
using LiteralSet = LitMap<uint8_t>;

/// The clauses that are satisfied neither by an assumption nor, in turn, by pure literals.
FormulaPart clauses_at_stake(const Formula& formula, const LiteralSet& assumed) {
  const Occurrences occurrences = occurrences_of(formula);
  LitMap<uint32_t> counts(formula.variables());
  for (const Lit lit : formula.literals()) ++counts[lit];
  std::vector<Lit> made_true;
  for (uint32_t index = 0; index < 2 * formula.variables(); ++index) {
    const Lit lit = Lit::from_index(index);
    if (assumed[lit] || (counts[lit] > 0 && counts[~lit] == 0 && !assumed[~lit]))
      made_true.push_back(lit);
  }
  std::vector<bool> satisfied(formula.size());
  while (!made_true.empty()) {
    const Lit next = made_true.back();
    made_true.pop_back();
    for (const uint32_t clause : occurrences[next]) {
      if (satisfied[clause]) continue;
      satisfied[clause] = true;
      for (const Lit lit : formula[clause]) {
        if (--counts[lit] == 0 && counts[~lit] > 0 && !assumed[lit]) made_true.push_back(~lit);
      }
    }
  }
  FormulaPart rest;
  for (uint32_t clause = 0; clause < formula.size(); ++clause) {
    if (!satisfied[clause]) rest.push_back(clause);
  }
  return rest;
}

/// The parts of `clauses` that share no open variable, those with the fewest clauses first.
std::vector<FormulaPart> connected_parts(const Formula& formula, const FormulaPart& clauses,
                                         const LiteralSet& assumed) {
  const auto is_open = [&](Lit lit) { return !assumed[~lit]; };
  boost::disjoint_sets_with_storage<> connected(formula.variables());
  for (const uint32_t index : clauses) {
    const Clause clause = formula[index];
    const auto first = std::ranges::find_if(clause, is_open);
    // The assumptions make it false, so no other part is needed.
    if (first == clause.end()) return {{index}};
    for (const Lit lit : clause) {
      if (is_open(lit)) connected.union_set(size_t{first->var()}, size_t{lit.var()});
    }
  }
  std::vector<FormulaPart> parts;
  std::vector<uint32_t> part_of(formula.variables(), UINT32_MAX);
  for (const uint32_t index : clauses) {
    const size_t var = std::ranges::find_if(formula[index], is_open)->var();
    uint32_t& part = part_of[connected.find_set(var)];
    if (part == UINT32_MAX) {
      part = static_cast<uint32_t>(parts.size());
      parts.emplace_back();
    }
    parts[part].push_back(index);
  }
  std::ranges::stable_sort(parts, {}, &FormulaPart::size);
  return parts;
}

/// The assumptions that shorten a clause of `part`.
Cube assumptions_in(const Formula& formula, const FormulaPart& part, const LiteralSet& assumed) {
  Cube cube;
  for (const uint32_t clause : part) {
    for (const Lit lit : formula[clause]) {
      if (assumed[~lit]) cube.push_back(~lit);
    }
  }
  sort_distinct(cube);
  return cube;
}

/// Short searches of parts, each by a new solver.
class PartTrials final : private cdcl::Callbacks {
 public:
  PartTrials(const Formula& formula, const CoreEffort& effort)
      : formula_(formula), effort_(effort), spare_(effort.ticks), inner_(formula.variables()) {}

  /// After Unsatisfiable, `assumptions` are those that have failed.
  Status solve(const FormulaPart& part, Cube& assumptions) {
    constexpr Ticks kTicksPerLiteral = 200;
    if (interrupted_) return Status::Unknown;
    // Half of the spare work stays for the later parts.
    spare_ /= 2;
    left_ = spare_;
    for (const uint32_t clause : part) left_ += kTicksPerLiteral * formula_[clause].size();
    outer_.clear();
    try {
      const Status status = search(part, assumptions);
      spare_ += std::min(spare_, left_);
      return status;
    } catch (const Spent&) {
      return Status::Unknown;
    } catch (const std::bad_alloc&) {
      return Status::Unknown;
    }
  }

 private:
  struct Spent {};

  Status search(const FormulaPart& part, Cube& assumptions) {
    cdcl::Solver solver(cdcl::without_simplification({}), *this);
    for (const uint32_t clause : part) solver.add(renumbered(formula_[clause]));
    const Status status = solver.solve(renumbered(assumptions));
    if (status != Status::Unsatisfiable) return status;
    Cube failed = solver.failed();
    for (Lit& lit : failed) lit = Lit(outer_[lit.var()], lit.positive());
    assumptions = std::move(failed);
    return status;
  }

  /// A solver has a table up to its highest variable, and there may be many small parts.
  Clause renumbered(std::span<const Lit> literals) {
    renumbered_.clear();
    for (const Lit lit : literals) {
      Var& inner = inner_[lit.var()];
      if (inner >= outer_.size() || outer_[inner] != lit.var()) {
        inner = static_cast<Var>(outer_.size());
        outer_.push_back(lit.var());
      }
      renumbered_.emplace_back(inner, lit.positive());
    }
    return renumbered_;
  }

  void spend(Ticks ticks) override {
    constexpr Ticks kTicksBetweenQuestions = 1'000'000;
    unasked_ += ticks;
    if (unasked_ >= kTicksBetweenQuestions) {
      unasked_ = 0;
      interrupted_ = effort_.interrupted();
    }
    if (interrupted_ || ticks > left_) throw Spent();
    left_ -= ticks;
  }

  const Formula& formula_;
  const CoreEffort& effort_;
  Ticks spare_;
  Ticks left_ = 0;
  Ticks unasked_ = 0;
  bool interrupted_ = false;
  /// An entry of `inner_` counts only if `outer_` leads back to it.
  std::vector<Var> inner_;
  std::vector<Var> outer_;
  std::vector<Lit> renumbered_;
};

}  // namespace

Cube narrowed_core(const Formula& formula, std::span<const Lit> assumptions,
                   const CoreEffort& effort) {
  LiteralSet assumed(formula.variables());
  for (const Lit lit : assumptions) assumed[lit] = 1;
  const std::vector<FormulaPart> parts =
      connected_parts(formula, clauses_at_stake(formula, assumed), assumed);
  const bool tries = parts.size() > 1 || !effort.has_tried;
  PartTrials trials(formula, effort);
  Cube core;
  size_t satisfiable = 0;
  for (const FormulaPart& part : parts) {
    Cube own = assumptions_in(formula, part, assumed);
    const Status status = tries && !own.empty() ? trials.solve(part, own) : Status::Unknown;
    if (status == Status::Unsatisfiable) {
      core = std::move(own);
      break;
    }
    if (status == Status::Satisfiable)
      ++satisfiable;
    else
      core.insert(core.end(), own.begin(), own.end());
  }
  if (satisfiable == parts.size()) throw std::logic_error("a refuted query has a model");
  sort_distinct(core);
  return core;
}

}  // namespace posse
