#include "searches/tree/node_walk.hpp"

#include <cassert>

#include "dpll/equivalences.hpp"
#include "searches/local/least_damage.hpp"
#include "searches/local/walker.hpp"

namespace posse {
namespace {

/// Collects, as binary clauses, the implications that hold at a node.
class Dependencies {
 public:
  Dependencies(Propagator& node, Meter& meter)
      : node_(node),
        meter_(meter),
        deadline_(meter.spent() + 50'000'000 + 3000 * node.formula().literals().size()),
        room_(200'000 + 2 * node.formula().literals().size()),
        explained_(node.formula().variables()) {}

  /// Probes until no literal fails. False if the node has no model.
  bool probe_all() {
    for (size_t fixed = SIZE_MAX; fixed != node_.trail().size() && in_time();) {
      fixed = node_.trail().size();
      found_.clear();
      for (uint32_t i = 0; i < 2 * node_.formula().variables() && in_time(); ++i) {
        const Lit lit = Lit::from_index(i);
        if (node_.is_free(lit) && !probe(lit) && !node_.assign(~lit)) return false;
      }
    }
    return true;
  }

  ClauseList binary_clauses() {
    ClauseList residual;
    node_.residual(residual);
    ClauseList binaries;
    for (const ClauseList* list : {&residual, &found_}) {
      for (const Clause clause : *list) {
        if (clause.size() == 2 && node_.is_free(clause[0]) && node_.is_free(clause[1])) {
          binaries.add(clause);
        }
      }
    }
    return binaries;
  }

  /// The fixed literals, each of which follows by unit propagation from those before it, and the
  /// implications that were found within a class.
  void share(std::span<const Lit> classes, ClausesOut& exports) const {
    for (const Lit unit : node_.trail()) exports.share({&unit, 1});
    const auto leader = [&](Lit lit) { return classes[lit.var()].negated_if(!lit.positive()); };
    for (const Clause clause : found_) {
      if (leader(~clause[0]) == leader(clause[1])) exports.share(clause);
    }
  }

 private:
  bool in_time() const { return meter_.spent() < deadline_; }

  /// Keeps the implications of `lit` that binary clauses do not already give by transitivity.
  bool probe(Lit lit) {
    const size_t mark = node_.trail().size();
    const bool consistent = node_.assign(lit);
    assert(node_.trail().size() > mark && node_.trail()[mark] == lit);
    if (consistent && found_.size() < room_) {
      ++probes_;
      explained_[lit] = probes_;
      for (const Lit implied : std::span(node_.trail()).subspan(mark)) {
        if (explained_[implied] != probes_) found_.add({~lit, implied});
        for (const Lit next : node_.implied_by(implied)) explained_[next] = probes_;
      }
    }
    node_.undo(mark);
    meter_.spend(node_.take_ticks() * 3 / 2);
    return consistent;
  }

  Propagator& node_;
  Meter& meter_;
  Ticks deadline_;
  size_t room_;
  ClauseList found_;
  LitMap<uint64_t> explained_;
  uint64_t probes_ = 0;
};

}  // namespace

std::unique_ptr<NodeWalk> NodeWalk::at(Propagator& node, Context& context, ClausesOut* exports) {
  Dependencies dependencies(node, context.meter);
  if (!dependencies.probe_all()) return nullptr;
  const Formula& formula = node.formula();
  const ClauseList binaries = dependencies.binary_clauses();
  const auto classes =
      equivalence_classes(formula.variables(), implications_of(formula.variables(), binaries));
  if (!classes) return nullptr;
  context.meter.spend(20 * (formula.literals().size() + binaries.literals.size()));
  if (exports != nullptr) dependencies.share(*classes, *exports);

  Reduction reduction(formula, node.trail(), *classes);
  ClauseList between_classes;
  for (const Clause clause : binaries) {
    const auto first = reduction.inner(clause[0]);
    const auto second = reduction.inner(clause[1]);
    if (first && second && first->var() != second->var()) between_classes.add({*first, *second});
  }
  const Var variables = reduction.formula().variables();
  Closure closure(variables, implications_of(variables, between_classes));
  context.meter.spend(40 * formula.literals().size());
  return std::make_unique<NodeWalk>(std::move(reduction), std::move(closure), context);
}

NodeWalk::Implied NodeWalk::implied_named(const std::string& name) {
  if (name == "weigh") return Implied::Weigh;
  return name == "follow" ? Implied::Follow : Implied::Ignore;
}

NodeWalk::NodeWalk(Reduction reduction, Closure closure, Context& context)
    : context_(context),
      noise_(context.options.real("noise")),
      implied_(implied_named(context.options.choice("implied"))),
      reduction_(std::move(reduction)),
      closure_(std::move(closure)),
      state_(reduction_.formula()),
      flipped_at_(reduction_.formula().variables()) {}

void NodeWalk::start(const Assignment& values) {
  state_.start(reduction_.project(values));
  tracker_.start(state_.values(), state_.falsified().size());
  ++now_;
  context_.meter.spend(200 + 5 * reduction_.formula().literals().size());
}

uint64_t NodeWalk::walk(uint64_t steps) {
  uint64_t made = 0;
  log_.clear();
  for (ticks_ = 0; made < steps && ticks_ < kLongestStretch && !state_.falsified().empty();
       ++made) {
    step();
  }
  tracker_.record(log_, state_.values());
  context_.counters.flips += made;
  context_.meter.spend(ticks_ + 3 * closure_.take_work());
  return made;
}

void NodeWalk::step() {
  Random& random = context_.random;
  const Clause clause = pick_falsified(state_, random);
  ++now_;
  allowed_.clear();
  for (const Lit lit : clause) {
    if (!is_tabu(lit)) allowed_.push_back(lit);
  }
  ticks_ += 50 + 4 * clause.size();
  if (allowed_.empty()) return;

  const LeastDamage least =
      least_damage(Clause(allowed_), state_, static_cast<uint32_t>(random.next()));
  if (least.breaks == 0) return flip(least.lit);
  if (random.chance(noise_)) return flip(allowed_[random.below(allowed_.size())]);
  if (implied_ == Implied::Ignore) return flip(least.lit);
  const bool weigh = implied_ == Implied::Weigh;
  for (const Lit lit : with_implied(weigh ? least_violating() : least.lit)) {
    if (!state_.falsified().empty() && (weigh || !is_tabu(lit))) flip(lit);
  }
}

std::span<const Lit> NodeWalk::with_implied(Lit lit) {
  const auto implied = closure_.implied_by(lit);
  ticks_ += 2 * implied.size();
  move_.assign(1, lit);
  for (const Lit other : implied) {
    if (!holds(state_.values(), other) && other.var() != lit.var()) move_.push_back(other);
  }
  return move_;
}

Lit NodeWalk::least_violating() {
  assert(!allowed_.empty());
  if (allowed_.size() == 1) return allowed_[0];
  std::pair best(UINT64_MAX, Lit());
  for (const Lit lit : allowed_) {
    const auto move = with_implied(lit);
    for (const Lit member : move) ticks_ += state_.flip(member);
    const uint64_t violated = state_.falsified().size();
    for (const Lit member : move) ticks_ += state_.flip(~member);
    best = std::min(best, std::pair(violated << 32 | context_.random.next() >> 32, lit));
  }
  return best.second;
}

void NodeWalk::flip(Lit lit) {
  ticks_ += state_.flip(lit);
  flipped_at_[lit.var()] = now_;
  log_.push_back({lit.var(), state_.falsified().size()});
}

}  // namespace posse
