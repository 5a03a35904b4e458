#include "cdcl/simplify/circuit_solver.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

namespace posse::cdcl {
namespace {

constexpr double kScoreDecay = 0.95;

}  // namespace

CircuitSolver::CircuitSolver(Database& db, const Circuit& circuit)
    : db_(db),
      circuit_(circuit),
      states_(circuit.size(), kIsOutside),
      watchers_(circuit.size()),
      nodes_(circuit.size()) {
  states_[Circuit::kOne] = kIsTrue;
  states_[~Circuit::kOne] = kIsFalse;
  for (Var node = 0; node < circuit.size(); ++node) {
    scores_.grow(0);
    scores_.first([](Var) { return false; });
    db.clock.spend(6);
  }
}

void CircuitSolver::forget() {
  assert(window_.empty());
  for (const Clause clause : logged_) {
    if (!db_.refuted) db_.proof.remove(clause);
  }
  logged_.clear();
  for (const Var node : touched_) {
    for (const bool sign : {false, true}) watchers_[Lit(node, sign)] = std::vector<Watcher>();
    nodes_[node].loaded = nodes_[node].touched = false;
    db_.clock.spend(8);
  }
  touched_.clear();
  pool_.clear();
  learned_ = 0;
}

void CircuitSolver::open_window(Var one, Var other) {
  constexpr uint64_t kMostLearned = 5000;
  constexpr uint64_t kMostWindows = 1000;
  assert(window_.empty() && trail_.empty());
  if (++windows_ % kMostWindows == 0 || learned_ > kMostLearned) forget();
  enter(one);
  enter(other);
}

void CircuitSolver::enter(Var node) {
  const Lit lit(node, true);
  if (states_[lit] != kIsOutside) return;
  states_[lit] = states_[~lit] = kIsOpen;
  window_.push_back(node);
  if (!std::exchange(nodes_[node].touched, true)) touched_.push_back(node);
}

bool CircuitSolver::widen(size_t nodes) {
  for (; expanded_ < window_.size() && window_.size() < nodes; ++expanded_) {
    const Var node = window_[expanded_];
    const Clause inputs = circuit_.inputs(node);
    assert(std::ranges::all_of(inputs, [&](Lit input) { return input.var() < node; }));
    for (const Lit input : inputs) enter(input.var());
    if (!inputs.empty() && !std::exchange(nodes_[node].loaded, true)) load(node);
    db_.clock.spend(1 + inputs.size());
  }
  return expanded_ == window_.size();
}

void CircuitSolver::close_window() {
  assert(trail_.empty());
  for (const Var node : window_) states_[Lit(node, false)] = states_[Lit(node, true)] = kIsOutside;
  db_.clock.spend(4 + window_.size() / 4);
  window_.clear();
  expanded_ = 0;
  scores_.first([](Var) { return false; });
}

void CircuitSolver::load(Var node) {
  const Lit output(node, true);
  const Clause inputs = circuit_.inputs(node);
  const auto add = [&](std::initializer_list<Lit> clause) {
    clause_ = clause;
    load_clause();
  };
  switch (circuit_.kind(node)) {
    case GateKind::And:
      for (const Lit input : inputs) add({~output, input});
      clause_.assign(1, output);
      for (const Lit input : inputs) clause_.push_back(~input);
      return load_clause();
    case GateKind::Ite:
      for (const bool sign : {false, true}) {
        add({output.negated_if(sign), ~inputs[0], inputs[1].negated_if(!sign)});
        add({output.negated_if(sign), inputs[0], inputs[2].negated_if(!sign)});
      }
      return;
    case GateKind::Xor:
      for (uint32_t row = 0; row < 1U << inputs.size(); ++row) {
        clause_.assign(1, output.negated_if(std::popcount(row) % 2 == 0));
        for (size_t i = 0; i < inputs.size(); ++i)
          clause_.push_back(inputs[i].negated_if((row >> i & 1) != 0));
        load_clause();
      }
  }
}

void CircuitSolver::load_clause() {
  db_.clock.count(10 + 2 * clause_.size());
  std::erase(clause_, ~Circuit::kOne);
  assert(!clause_.empty());
  std::ranges::sort(clause_, std::greater());
  const auto clash = [](Lit one, Lit other) { return one == ~other; };
  if (clause_.back() == Circuit::kOne ||
      std::ranges::adjacent_find(clause_, clash) != clause_.end())
    return;
  // The formula's clause has two equivalent literals then, and propagates less than this one.
  if (const auto repeated = std::unique(clause_.begin(), clause_.end());
      repeated != clause_.end()) {
    clause_.erase(repeated, clause_.end());
    log(clause_);
  }
  attach(clause_);
}

void CircuitSolver::log(Clause clause) {
  if (!db_.proof.is_on()) return;
  renamed_.clear();
  for (const Lit lit : clause) renamed_.push_back(circuit_.in_formula(lit));
  db_.proof.add(renamed_);
  logged_.add(renamed_);
}

uint32_t CircuitSolver::attach(Clause clause) {
  if (clause.size() == 1) {
    Node& node = nodes_[clause[0].var()];
    node.fixed = true;
    node.phase = clause[0].positive();
    return kNoClause;
  }
  assert(clause.size() >= 2 && clause[0].var() != clause[1].var());
  const uint32_t at = to_offset(2 * pool_.size()) / 2;
  pool_.push_back(Lit::from_index(to_offset(clause.size())));
  pool_.insert(pool_.end(), clause.begin(), clause.end());
  const uint32_t binary = clause.size() == 2 ? 1 : 0;
  watchers_[clause[0]].push_back({clause[1], at, binary});
  watchers_[clause[1]].push_back({clause[0], at, binary});
  return at;
}

inline void CircuitSolver::assign(Lit lit, uint32_t reason) {
  assert(states_[lit] == kIsOpen);
  states_[lit] = kIsTrue;
  states_[~lit] = kIsFalse;
  Node& node = nodes_[lit.var()];
  node.level = level();
  node.reason = reason;
  node.phase = lit.positive();
  trail_.push_back(lit);
}

void CircuitSolver::unassign_from(size_t start) {
  assert(start <= trail_.size());
  db_.clock.count((trail_.size() - start) / 2);
  for (const Lit lit : Clause(trail_).subspan(start)) {
    states_[lit] = states_[~lit] = kIsOpen;
    if (nodes_[lit.var()].bumped_in == windows_) scores_.insert(lit.var());
  }
  trail_.resize(start);
  propagated_ = static_cast<uint32_t>(start);
}

void CircuitSolver::backtrack(uint32_t target) {
  if (target >= level()) return;
  unassign_from(levels_[target].start);
  justified_ = levels_[target].justified;
  levels_.resize(target);
}

inline uint32_t CircuitSolver::propagate_literal(Lit falsified) {
  assert(states_[falsified] == kIsFalse);
  std::vector<Watcher>& list = watchers_[falsified];
  uint32_t conflict = kNoClause;
  Steps steps = 3 + list.size() / 2;
  auto kept = list.begin();
  for (const Watcher watcher : list) {
    *kept++ = watcher;
    if (states_[watcher.blocker] > 0 || conflict != kNoClause) continue;
    Lit other = watcher.blocker;
    if (watcher.binary == 0) {
      steps += 3;
      const std::span<Lit> clause = literals(watcher.clause);
      assert(clause[0] == falsified || clause[1] == falsified);
      other = Lit::from_index(clause[0].index() ^ clause[1].index() ^ falsified.index());
      kept[-1].blocker = other;
      if (states_[other] > 0) continue;
      const auto spare = std::find_if(clause.begin() + 2, clause.end(),
                                      [&](Lit lit) { return states_[lit] != kIsFalse; });
      if (spare != clause.end()) {
        clause[0] = other;
        clause[1] = std::exchange(*spare, falsified);
        watchers_[clause[1]].push_back(*--kept);
        continue;
      }
    }
    if (states_[other] == kIsFalse)
      conflict = watcher.clause;
    else
      assign(other, watcher.clause);
  }
  list.erase(kept, list.end());
  db_.clock.spend(2 * steps / 3);
  return conflict;
}

uint32_t CircuitSolver::propagate() {
  uint32_t conflict = kNoClause;
  while (conflict == kNoClause && propagated_ < trail_.size())
    conflict = propagate_literal(~trail_[propagated_++]);
  return conflict;
}

bool CircuitSolver::is_implied(Lit lit, uint32_t depth) {
  constexpr uint32_t kDeepest = 30;
  Node& node = nodes_[lit.var()];
  if (node.level == 0 || (depth > 0 && node.seen)) return true;
  if (node.reason == kNoClause || node.needed || depth > kDeepest) return false;
  db_.clock.count(3);
  const bool implied = std::ranges::all_of(literals(node.reason), [&](Lit other) {
    return other.var() == lit.var() || is_implied(other, depth + 1);
  });
  if (depth > 0) {
    (implied ? node.seen : node.needed) = true;
    seen_.push_back(lit.var());
  }
  return implied;
}

void CircuitSolver::learn(uint32_t conflict) {
  assert(level() > 1 && seen_.empty());
  clause_.assign(1, kNoLit);
  size_t position = trail_.size();
  uint32_t open = 0;
  for (uint32_t reason = conflict;; reason = nodes_[trail_[position].var()].reason) {
    assert(reason != kNoClause);
    for (const Lit lit : literals(reason)) {
      Node& node = nodes_[lit.var()];
      if (node.level == 0 || std::exchange(node.seen, true)) continue;
      seen_.push_back(lit.var());
      node.bumped_in = windows_;
      scores_.add(lit.var(), scores_.increment());
      if (node.level == level())
        ++open;
      else
        clause_.push_back(lit);
    }
    while (!nodes_[trail_[--position].var()].seen) {
    }
    if (--open == 0) break;
  }
  clause_[0] = ~trail_[position];
  assert(states_[clause_[0]] == kIsFalse && nodes_[clause_[0].var()].level == level());
  clause_.erase(std::remove_if(clause_.begin() + 1, clause_.end(),
                               [&](Lit lit) { return is_implied(lit, 0); }),
                clause_.end());
  db_.clock.spend(20 + 6 * seen_.size());
  for (const Var node : seen_) nodes_[node].seen = nodes_[node].needed = false;
  seen_.clear();
  scores_.decay(kScoreDecay);

  const auto level_of = [&](Lit lit) { return nodes_[lit.var()].level; };
  if (clause_.size() > 1)
    std::iter_swap(clause_.begin() + 1,
                   std::ranges::max_element(clause_.begin() + 1, clause_.end(), {}, level_of));
  backtrack(clause_.size() > 1 ? level_of(clause_[1]) : 0);
  log(clause_);
  ++learned_;
  assign(clause_[0], attach(clause_));
}

Lit CircuitSolver::justification(Lit lit) const {
  assert(states_[lit] == kIsTrue);
  const GateKind kind = circuit_.kind(lit.var());
  const Clause inputs = circuit_.inputs(lit.var());
  if (!nodes_[lit.var()].loaded || (kind == GateKind::And && lit.positive())) return kNoLit;
  const auto as_before = [&](Lit input) { return Lit(input.var(), nodes_[input.var()].phase); };
  if (kind == GateKind::Ite) return states_[inputs[0]] == kIsOpen ? as_before(inputs[0]) : kNoLit;
  Lit best = kNoLit;
  for (const Lit input : inputs) {
    if (states_[input] == kIsOutside || (kind == GateKind::And && states_[input] == kIsFalse))
      return kNoLit;
    if (states_[input] == kIsOpen && (best == kNoLit || as_before(input) != input)) best = input;
  }
  if (best == kNoLit) return kNoLit;
  return kind == GateKind::And ? ~best : as_before(best);
}

Lit CircuitSolver::next_decision() {
  const Var active = scores_.first([&](Var node) {
    db_.clock.count(3);
    return states_[Lit(node, true)] == kIsOpen;
  });
  if (active != kNoVar) return {active, nodes_[active].phase};
  for (; justified_ < trail_.size(); ++justified_) {
    db_.clock.count(1 + circuit_.inputs(trail_[justified_].var()).size() / 2);
    if (const Lit lit = justification(trail_[justified_]); lit != kNoLit) return lit;
  }
  return kNoLit;
}

CircuitSolver::Answer CircuitSolver::search(Lit first, Lit second, uint64_t conflicts,
                                            const Budget& budget) {
  constexpr uint64_t kRestartInterval = 50;
  for (uint64_t learned = 0;;) {
    if (const uint32_t conflict = propagate(); conflict != kNoClause) {
      assert(level() > 0);  // a circuit always has a model
      if (level() == 1) return Answer::Holds;
      if (learned == conflicts || budget.exhausted()) return Answer::Unknown;
      learn(conflict);
      if (++learned % kRestartInterval == 0) backtrack(1);
    } else if (level() == 0) {
      // Both assumptions share level 1, where a conflict needs no analysis.
      levels_.push_back({to_offset(trail_.size()), justified_});
      for (const Lit lit : {first, second}) {
        if (states_[lit] == kIsTrue) return Answer::Holds;
        if (states_[lit] == kIsOpen) assign(~lit, kNoClause);
      }
    } else {
      const Lit decision = next_decision();
      if (decision == kNoLit) return Answer::Fails;
      levels_.push_back({to_offset(trail_.size()), justified_});
      assign(decision, kNoClause);
    }
  }
}

CircuitSolver::Answer CircuitSolver::prove(Lit first, Lit second, uint64_t conflicts,
                                           const Budget& budget) {
  assert(trail_.empty() && levels_.empty());
  assert(states_[first] != kIsOutside && states_[second] != kIsOutside);
  for (const Var node : window_) {
    if (nodes_[node].fixed) assign(Lit(node, nodes_[node].phase), kNoClause);
  }
  db_.clock.spend(10 + window_.size() / 4);
  const Answer answer = search(first, second, conflicts, budget);
  counterexample_.clear();
  if (answer == Answer::Fails) {
    std::ranges::copy_if(trail_, std::back_inserter(counterexample_),
                         [&](Lit lit) { return circuit_.inputs(lit.var()).empty(); });
  }
  unassign_from(0);
  levels_.clear();
  justified_ = 0;
  return answer;
}

}  // namespace posse::cdcl
