// SAT sweeping on the recovered circuit (Kuehlmann, ICCAD 2004; Mishchenko, Chatterjee, Jiang and
// Brayton's FRAIGs, 2005). Simulation proposes nodes that are equivalent or constant. They are
// proved from the inputs upward, so each proof is about the little that differs above nodes that
// are merged already. A counterexample refines the proposals. This decides miters of a circuit with
// an optimised form of itself. It only adds units and binary clauses that follow from the formula.

#include "cdcl/simplify/techniques.hpp"

#include <bit>
#include <cassert>

#include "cdcl/simplify/circuit_solver.hpp"
#include "cdcl/simplify/simulation.hpp"

namespace posse::cdcl {
namespace {

class CircuitSweep {
 public:
  CircuitSweep(Database& db, Circuit& circuit, Simulation& simulation, Steps steps)
      : db_(db),
        circuit_(circuit),
        simulation_(simulation),
        solver_(db, circuit),
        budget_(db.clock, steps),
        waste_(db.clock, steps),
        images_(circuit.size(), kNoLit),
        visits_(circuit.size()) {}

  uint64_t run() {
    constexpr uint64_t kGrowth = 5;
    // The solver never reduces its clauses within one question.
    constexpr uint64_t kMostPatience = 625;
    while (sweep_once() && patience_ < kMostPatience) patience_ *= kGrowth;
    return merges_;
  }

 private:
  using Answer = CircuitSolver::Answer;

  /// A pair is tried in ever larger windows. Conflicts are cheap in the small ones, and that is
  /// where the pairs that local rewriting leaves are proved.
  struct Stage {
    size_t nodes;
    uint64_t conflicts;
    bool local;
  };
  static constexpr auto kStages = std::to_array<Stage>(
      {{32, 200, true}, {256, 100, true}, {2048, 20, false}, {SIZE_MAX, 20, false}});

  struct Reader {
    Var node;
    uint32_t next;
  };

  /// Returns whether another round could find more.
  bool sweep_once() {
    by_structure_.assign(std::bit_ceil(2 * size_t{circuit_.size()}), 0);
    last_reader_.assign(circuit_.size(), 0);
    readers_.assign(1, {});
    undecided_ = 0;
    db_.clock.spend(circuit_.size() / 2);
    for (Var node = 1; node < circuit_.size() && !must_stop(); ++node) {
      const Steps start = db_.clock.now();
      const uint64_t undecided = undecided_;
      db_.clock.spend(6 + 2 * circuit_.inputs(node).size());
      if (images_[node] != kNoLit)
        images_[node] = image(images_[node]);
      else
        visit(node);
      if (undecided_ == undecided) waste_.extend(db_.clock.now() - start);
    }
    solver_.forget();
    return undecided_ > 0 && !must_stop();
  }

  bool must_stop() const {
    return db_.refuted || budget_.exhausted() || (patience_ > 1 && waste_.exhausted());
  }

  Lit image(Lit lit) const {
    return images_[lit.var()] == kNoLit ? lit : images_[lit.var()].negated_if(!lit.positive());
  }

  void visit(Var node) {
    const std::span<Lit> inputs = circuit_.inputs(node);
    for (Lit& input : inputs) input = image(input);
    if (inputs.empty()) return;
    Var& alike = slot_by_structure(node);
    if (alike != 0 && try_match(node, alike)) return;
    if (try_class(node)) return;
    alike = node;
    for (const Lit input : inputs)
      readers_.push_back(
          {node, std::exchange(last_reader_[input.var()], to_offset(readers_.size()))});
  }

  /// The slot of the last gate of the same kind on the same nodes. A collision only costs a hint.
  Var& slot_by_structure(Var node) {
    const GateKind kind = circuit_.kind(node);
    auto hash = static_cast<uint64_t>(kind);
    for (const Lit input : circuit_.inputs(node))
      hash += scramble(kind == GateKind::And ? input.index() : input.var());
    return by_structure_[hash & (by_structure_.size() - 1)];
  }

  bool try_match(Var node, Var other) {
    const Lit twin = simulation_.match(node, other);
    return twin != kNoLit && compare(node, twin, false) == Answer::Holds;
  }

  bool try_class(Var node) {
    Var tried = kNoVar;
    while (simulation_.leader(node).var() != node) {
      const Lit leader = simulation_.leader(node);
      if (undecided_ > 0 && tried == kNoVar) {
        tried = nearest_classmate(node);
        if (tried != kNoVar && tried != leader.var() && try_match(node, tried)) return true;
      }
      const Answer answer = compare(node, leader, true);
      if (answer == Answer::Holds) return true;
      if (answer == Answer::Unknown || budget_.exhausted()) {
        ++undecided_;
        break;
      }
      ++db_.statistics.circuit_counterexamples;
      simulation_.refine(solver_.counterexample());
      assert(simulation_.leader(node) != leader);
    }
    return false;
  }

  /// A class may hold nodes that could be neither merged nor told apart. A node's true twin among
  /// them is likely to be close by.
  Var nearest_classmate(Var node) {
    constexpr size_t kMostNodes = 200;
    constexpr uint32_t kMostReaders = 8;
    ++search_;
    nearby_.clear();
    const auto reach = [&](Var other) {
      if (other != 0 && std::exchange(visits_[other], search_) != search_) nearby_.push_back(other);
    };
    reach(node);
    for (size_t next = 0; next < nearby_.size();) {
      const Var other = nearby_[next++];
      if (other != node && simulation_.match(node, other) != kNoLit) return other;
      db_.clock.spend(1);
      if (nearby_.size() > kMostNodes) continue;
      db_.clock.count(6 + circuit_.inputs(other).size());
      for (const Lit input : circuit_.inputs(other)) reach(input.var());
      uint32_t at = last_reader_[other];
      for (uint32_t count = 0; at != 0 && count < kMostReaders; ++count, at = readers_[at].next)
        reach(readers_[at].node);
    }
    return kNoVar;
  }

  /// Merges `node` into `twin` if they are equal. Only a `thorough` comparison answers Fails.
  Answer compare(Var node, Lit twin, bool thorough) {
    assert(twin.var() < node && images_[node] == kNoLit);
    const Lit lit(node, true);
    Answer answer = Answer::Unknown;
    solver_.open_window(node, twin.var());
    bool forward = false;
    for (const Stage& at : kStages) {
      if (!thorough && !at.local) break;
      const bool whole = solver_.widen(at.nodes);
      const uint64_t conflicts = patience_ * at.conflicts;
      if (!forward) answer = prove(~lit, twin, conflicts);
      forward |= answer == Answer::Holds;
      if (forward) answer = prove(lit, ~twin, conflicts);
      if (answer != Answer::Fails || whole) break;
      answer = Answer::Unknown;
      if (waste_.exhausted()) break;
    }
    solver_.close_window();
    if (answer == Answer::Holds) merge(node, twin);
    return answer;
  }

  Answer prove(Lit first, Lit second, uint64_t conflicts) {
    if (second == Circuit::kOne) return Answer::Holds;
    const Answer answer = solver_.prove(first, second, conflicts, budget_);
    // A unit is logged when it is reported, while the solver's clauses are still in the proof.
    if (answer == Answer::Holds && second != ~Circuit::kOne)
      db_.proof.add({circuit_.in_formula(first), circuit_.in_formula(second)});
    return answer;
  }

  void merge(Var node, Lit twin) {
    constexpr Steps kReward = 12'000;
    constexpr Steps kWasteReward = 1500;
    images_[node] = twin;
    simulation_.settle(node);
    budget_.extend(patience_ * kReward);
    waste_.extend(patience_ * kWasteReward);
    if (report(circuit_.in_formula(Lit(node, true)), twin)) {
      ++merges_;
      ++db_.statistics.circuit_merges;
    }
    db_.propagate_root();
  }

  /// Returns whether the database has learned something.
  bool report(Lit one, Lit twin) {
    if (twin.var() == Circuit::kOne.var()) return fix(one.negated_if(twin != Circuit::kOne));
    const Lit other = circuit_.in_formula(twin);
    if (db_.trail[one] != kOpen) return fix(other.negated_if(db_.trail[one] == kFalse));
    if (db_.trail[other] != kOpen) return fix(one.negated_if(db_.trail[other] == kFalse));
    const bool forward = connect(~one, other);
    return connect(one, ~other) || forward;
  }

  bool fix(Lit lit) {
    const bool is_new = db_.trail[lit] != kTrue;
    db_.derive_unit(lit);
    return is_new;
  }

  bool connect(Lit first, Lit second) {
    assert(db_.trail[first] == kOpen && db_.trail[second] == kOpen);
    const Clause known = db_.watches.binaries(first);
    db_.clock.count(2 + known.size() / 8);
    if (std::ranges::find(known, second) != known.end()) return false;
    db_.add_binary(first, second);
    db_.share(std::array{first, second}, 1);
    return true;
  }

  Database& db_;
  Circuit& circuit_;
  Simulation& simulation_;
  CircuitSolver solver_;
  Budget budget_;
  /// The part of the budget for nodes that stay undecided. While it is used up, the first round
  /// tries only the smallest window, and a later one ends.
  Budget waste_;
  /// By node: the earlier literal that it was merged into, or kNoLit.
  std::vector<Lit> images_;
  /// Multiplies the conflict limits and the reward, and grows from round to round.
  uint64_t patience_ = 1;
  uint64_t merges_ = 0;
  uint64_t undecided_ = 0;

  // These hold the nodes that this round has passed and not merged. Entry 0 stands for none.
  std::vector<Var> by_structure_;
  std::vector<uint32_t> last_reader_;
  std::vector<Reader> readers_;

  std::vector<uint32_t> visits_;
  uint32_t search_ = 0;
  std::vector<Var> nearby_;
};

}  // namespace

uint64_t sweep_circuit(Database& db, Gates gates, Steps base, Steps per_candidate, uint64_t seed) {
  assert(db.is_clean());
  if (gates.all.empty()) return 0;
  Circuit circuit(db, gates);
  gates = {};
  Simulation simulation(circuit, db.clock, seed);
  const Steps steps = base + per_candidate * simulation.followers();
  simulation.explore(Budget(db.clock, steps / 2));
  if (simulation.followers() == 0) return 0;
  return CircuitSweep(db, circuit, simulation, steps / 2).run();
}

}  // namespace posse::cdcl
