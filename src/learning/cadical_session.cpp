#include "learning/cadical_session.hpp"

#include <algorithm>
#include <cadical.hpp>
#include <cmath>

#include "base/memory.hpp"
#include "learning/proof_stream.hpp"

namespace posse {
namespace {

void convert(const std::vector<int>& numbers, std::vector<Lit>& literals) {
  literals.resize(numbers.size());
  std::ranges::transform(numbers, literals.begin(), Lit::from_dimacs);
}

}  // namespace

struct CadicalSession::State final : CaDiCaL::Terminator, CaDiCaL::Learner {
  State(Context& context, ProofLog* log) : meter(context.meter), counters(context.counters) {
    if (log != nullptr) proof.emplace(*log);
  }

  /// So that the library's steps come before whatever else is logged next.
  void flush_proof() {
    if (proof) proof->flush();
  }

  /// The library is not safe to destroy after an exception has passed through its search.
  template <class Call>
  int guarded(const Call& call) {
    intact = false;
    const int result = call();
    intact = true;
    flush_proof();
    return result;
  }

  // The library does not tell its propagations, so work is estimated from what it does tell.
  bool terminate() override {
    return !meter.try_spend(std::exchange(unpaid, 0) + step_ticks()) ||
           (pause != nullptr && (*pause)());
  }
  Ticks step_ticks() {
    // So many calls without a conflict come from subsumption or elimination, whose steps are small.
    // But those of the first simplification take about twice as long as a decision.
    constexpr uint64_t kMostInSearch = 1000;
    constexpr Ticks kSmallStep = 300;
    if (simplifying) return 2 * ticks_per_call;
    return ++calls_since_conflict > kMostInSearch ? kSmallStep : ticks_per_call;
  }
  bool learning(int size) override {
    ++counters.conflicts;
    calls_since_conflict = 0;
    unpaid += ticks_per_conflict + 150 * static_cast<Ticks>(size);
    return static_cast<bool>(learned);
  }
  void learn(int number) override {
    if (number != 0) return clause.push_back(Lit::from_dimacs(number));
    flush_proof();
    learned(clause);
    clause.clear();
  }

  Meter& meter;
  Counters& counters;
  std::function<void(Clause)> learned;
  const std::function<bool()>* pause = nullptr;
  std::vector<Lit> clause;
  Ticks ticks_per_conflict = 0;
  Ticks ticks_per_call = 0;
  Ticks unpaid = 0;
  uint64_t calls_since_conflict = 0;
  bool simplifying = false;
  bool intact = true;
  std::optional<ProofStream> proof;
  CaDiCaL::Solver solver;
};

CadicalSession::CadicalSession(Context& context, ProofLog* proof)
    : state_(std::make_unique<State>(context, proof)) {
  set("quiet", 1);
  set("terminateint", 0);
  set("profile", 0);  // its timers are system calls
  set("binary", 1);
  // Each call would try the trivial assignments again, and overwrite the saved phases. An idle
  // assumption prevents that too, but makes every learned unit undo the whole trail.
  set("lucky", 0);
  if (state_->proof) state_->solver.trace_proof(state_->proof->file(), "proof");
  state_->solver.connect_terminator(state_.get());
  state_->solver.connect_learner(state_.get());
}

CadicalSession::~CadicalSession() {
  if (state_->proof) state_->proof->disconnect();
  if (!state_->intact) std::ignore = state_.release();
}

void CadicalSession::set(const char* option, int value) { state_->solver.set(option, value); }

void CadicalSession::add(Clause clause) {
  for (const Lit lit : clause) state_->solver.add(lit.dimacs());
  state_->solver.add(0);
  state_->meter.spend(150 * clause.size());
}

void CadicalSession::add_formula(const Formula& formula) {
  constexpr size_t kBytesPerVariable = 160;
  admit_allocation(kBytesPerVariable * formula.variables());
  state_->guarded([&] {
    state_->solver.reserve(static_cast<int>(formula.variables()));
    return 0;
  });
  for (const Clause clause : formula) add(clause);
  const auto scale = static_cast<Ticks>(std::sqrt(static_cast<double>(formula.literals().size())));
  state_->ticks_per_conflict = 18'000 + 300 * scale;
  state_->ticks_per_call = 400 + 4 * scale;
}

void CadicalSession::freeze(Var variables) {
  for (Var var = 0; var < variables; ++var) state_->solver.freeze(Lit(var, true).dimacs());
}

void CadicalSession::on_learned(std::function<void(Clause)> learned) {
  state_->learned = std::move(learned);
}

Outcome CadicalSession::solve(std::span<const Lit> assumptions, int conflicts,
                              const std::function<bool()>& pause) {
  CaDiCaL::Solver& solver = state_->solver;
  for (const Lit lit : assumptions) solver.assume(lit.dimacs());
  solver.limit("conflicts", conflicts);
  state_->pause = pause ? &pause : nullptr;
  const int result = state_->guarded([&] { return solver.solve(); });
  state_->pause = nullptr;
  state_->meter.spend(20'000 + std::exchange(state_->unpaid, 0));
  if (result == 0) return Outcome::NotYet;
  return result == 10 ? Outcome::Model : Outcome::Refuted;
}

Assignment CadicalSession::model(Var variables) {
  Assignment values(variables);
  const auto known = std::min(variables, static_cast<Var>(state_->solver.vars()));
  for (Var var = 0; var < known; ++var)
    values[var] = state_->solver.val(Lit(var, true).dimacs()) > 0;
  state_->meter.spend(20 * size_t{variables});
  return values;
}

void CadicalSession::force_phases(const Assignment& values) {
  for (Var var = 0; var < values.size(); ++var)
    state_->solver.phase(Lit(var, values[var] != 0).dimacs());
  state_->meter.spend(30 * values.size());
}

void CadicalSession::release_phases() {
  for (int var = state_->solver.vars(); var > 0; --var) state_->solver.unphase(var);
}

void CadicalSession::simplify(int rounds) {
  state_->simplifying = true;
  state_->guarded([&] { return state_->solver.simplify(rounds); });
  state_->simplifying = false;
  state_->meter.spend(0);
}

ClauseList CadicalSession::remaining_clauses() const {
  struct Collector final : CaDiCaL::ClauseIterator {
    bool clause(const std::vector<int>& numbers) override {
      for (const int number : numbers) clauses.literals.push_back(Lit::from_dimacs(number));
      clauses.close();
      return true;
    }
    ClauseList clauses;
  } collector;
  state_->solver.traverse_clauses(collector);
  return std::move(collector.clauses);
}

void CadicalSession::for_each_removed(const std::function<void(Clause, Clause)>& visit) const {
  struct Visitor final : CaDiCaL::WitnessIterator {
    explicit Visitor(const std::function<void(Clause, Clause)>& function) : call(function) {}
    bool witness(const std::vector<int>& clause, const std::vector<int>& flips) override {
      convert(clause, first);
      convert(flips, second);
      call(first, second);
      return true;
    }
    const std::function<void(Clause, Clause)>& call;
    std::vector<Lit> first;
    std::vector<Lit> second;
  } visitor(visit);
  state_->solver.traverse_witnesses_backward(visitor);
}

}  // namespace posse
