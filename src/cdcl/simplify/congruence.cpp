// Congruence closure (Biere, Fazekas, Fleury and Froleyks, SAT 2024): two gates that compute the
// same function of equivalent inputs have equivalent outputs. Each merge or unit rewrites the gates
// that read its variable, which may make them equal in turn, so two copies of a circuit collapse in
// about linear time, however hard they are for resolution by search. It only adds units and binary
// clauses that follow from the formula.

#include "cdcl/simplify/techniques.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

#include "base/random.hpp"
#include "cdcl/simplify/case_splits.hpp"
#include "cdcl/simplify/truth_table.hpp"
#include "cnf/grouped.hpp"

namespace posse::cdcl {
namespace {

/// A gate is either an AND, or a truth table that is no AND and is false in row 0. Its inputs are
/// sorted. In the proof, every gate propagates its output once all its inputs have values, and the
/// true output of an AND propagates its inputs.
class CongruenceClosure {
 public:
  CongruenceClosure(Database& db, Gates gates)
      : db_(db),
        gates_(std::move(gates)),
        splits_(db),
        states_(gates_.size()),
        buckets_(std::bit_ceil(size_t{gates_.size()} + 1), kNoGate),
        classes_(db.variables()),
        seen_units_(db.trail.size) {
    readers_ = Grouped<uint32_t>(db.variables(), [&](const auto& put) {
      for (uint32_t id = 0; id < gates_.size(); ++id) {
        for (const Lit input : gates_.inputs(gates_.all[id])) put(input.var(), id);
        db.clock.spend(gates_.all[id].size);
      }
    });
    for (Var var = 0; var < db.variables(); ++var)
      classes_[var] = {Lit(var, true), var, 1 + to_offset(readers_[var].size())};
    db.clock.spend(db.variables() / 2);
  }

  uint64_t run(Steps steps) {
    constexpr Steps kReward = 1000;
    constexpr Steps kFirstLook = 40;  // for each input
    for (uint32_t id = 0; id < gates_.size(); ++id) start(id);
    std::vector<uint32_t> batch;
    Budget budget(db_.clock, steps + kFirstLook * gates_.pool.size());
    while (!(narrow_.empty() && wide_.empty()) && !db_.refuted && !budget.exhausted()) {
      batch.clear();
      batch.swap(narrow_.empty() ? wide_ : narrow_);
      const uint64_t before = found_;
      for (const uint32_t id : batch) {
        if (!db_.refuted) rewrite(id);
      }
      budget.extend(kReward * (found_ - before));
    }
    splits_.retract();
    return found_;
  }

 private:
  static constexpr uint32_t kNoGate = UINT32_MAX;
  static constexpr uint16_t kAndTable = 0;

  struct State {
    uint32_t next_in_bucket = kNoGate;
    uint32_t hash = 0;
    uint16_t table = kAndTable;
    bool hashed : 1 = false;
    bool queued : 1 = false;
    bool retired : 1 = false;
  };
  struct Member {
    Lit representative;
    /// The members of a class form a ring.
    Var next = 0;
    /// For a representative: the members and their readers.
    uint32_t weight = 0;
  };

  Lit find(Lit lit) const { return classes_[lit.var()].representative.negated_if(!lit.positive()); }

  void start(uint32_t id) {
    const Gate& gate = gates_.all[id];
    db_.clock.spend(1);
    if (gate.kind == GateKind::Xor) states_[id].table = TruthTable::parity(gate.size);
    if (gate.kind == GateKind::Ite) states_[id].table = TruthTable::kIfThenElse;
    if (gate.size > 1) return enqueue(id);
    // The binary clauses of this equivalence are there already.
    states_[id].retired = true;
    const Lit one = find(gate.output);
    const Lit other = find(gates_.inputs(gate)[0]);
    if (one.var() != other.var()) unite(one, other);
  }

  void enqueue(uint32_t id) {
    // Wide gates wait, so that they are not read again for each of their inputs.
    constexpr uint32_t kWide = 16;
    State& state = states_[id];
    if (state.queued || state.retired) return;
    state.queued = true;
    (gates_.all[id].size < kWide ? narrow_ : wide_).push_back(id);
  }

  void wake_readers(Var var) {
    for (const uint32_t id : readers_[var]) enqueue(id);
    db_.clock.spend(2 + 2 * readers_[var].size());
  }

  void unite(Lit kept, Lit lost) {
    assert(kept.var() != lost.var() && find(kept) == kept && find(lost) == lost);
    if (classes_[kept.var()].weight < classes_[lost.var()].weight) std::swap(kept, lost);
    Var var = lost.var();
    do {
      Member& member = classes_[var];
      assert(member.representative.var() == lost.var());
      member.representative = kept.negated_if(member.representative != lost);
      wake_readers(var);
      var = member.next;
    } while (var != lost.var());
    classes_[kept.var()].weight += classes_[var].weight;
    std::swap(classes_[kept.var()].next, classes_[var].next);
  }

  /// `lit` follows once the variables of `cases` have values.
  void conclude(const Gate& gate, Lit lit, Clause cases) {
    if (db_.trail[lit] == kTrue || db_.refuted) return;
    splits_.prepare(std::array{lit}, cases);
    db_.derive_unit(lit);
    count(gate);
    if (!db_.propagate_root()) return;
    while (seen_units_ < db_.trail.size) wake_readers(db_.trail.literals[seen_units_++].var());
  }

  /// The output equals `twin` once the variables of `cases` have values.
  void merge(const Gate& gate, Lit twin, Clause cases) {
    const Lit one = find(gate.output);
    const Lit other = find(twin);
    if (one == other) return;
    if (db_.trail[one] != kOpen)
      return conclude(gate, other.negated_if(db_.trail[one] == kFalse), cases);
    if (db_.trail[other] != kOpen)
      return conclude(gate, one.negated_if(db_.trail[other] == kFalse), cases);
    if (one == ~other) {
      conclude(gate, one, cases);
      return conclude(gate, other, cases);
    }
    for (const auto& binary : {std::array{~one, other}, std::array{one, ~other}}) {
      splits_.prepare(binary, cases);
      db_.proof.add(binary);
      db_.add_binary(binary[0], binary[1]);
    }
    db_.clock.count(40);
    count(gate);
    unite(one, other);
  }

  void count(const Gate& gate) {
    Statistics& statistics = db_.statistics;
    ++found_;
    if (gate.kind == GateKind::And) ++statistics.congruent_ands;
    if (gate.kind == GateKind::Xor) ++statistics.congruent_xors;
    if (gate.kind == GateKind::Ite) ++statistics.congruent_ites;
  }

  void rewrite(uint32_t id) {
    State& state = states_[id];
    assert(state.queued);
    db_.clock.spend(45 + 8 * gates_.all[id].size);
    if (state.hashed) {
      uint32_t* link = &bucket(state.hash);
      while (*link != id) link = &states_[*link].next_in_bucket;
      *link = state.next_in_bucket;
    }
    // It stays retired unless it goes back into the hash table.
    state.hashed = state.queued = false;
    state.retired = true;
    if (state.table == kAndTable)
      rewrite_and(id);
    else
      rewrite_table(id);
  }

  void rewrite_and(uint32_t id) {
    Gate& gate = gates_.all[id];
    const std::span<Lit> inputs = gates_.inputs(gate);
    for (Lit& input : inputs) input = find(input);
    std::ranges::sort(inputs);
    uint32_t size = 0;
    for (const Lit input : inputs) {
      const Lit last = size > 0 ? inputs[size - 1] : kNoLit;
      if (db_.trail[input] == kFalse || input == ~last) return conclude(gate, ~gate.output, {});
      if (db_.trail[input] == kOpen && input != last) inputs[size++] = input;
    }
    gate.size = size;
    if (size == 0) return conclude(gate, gate.output, {});
    if (size == 1) return merge(gate, inputs[0], {});
    look_up(id);
  }

  void rewrite_table(uint32_t id) {
    assert(states_[id].table != kAndTable);
    Gate& gate = gates_.all[id];
    const std::span<Lit> inputs = gates_.inputs(gate);
    for (Lit& input : inputs) input = find(input);
    const TruthTable function(states_[id].table, inputs, db_.trail);
    db_.clock.count(Steps{3} << gate.size);
    const Clause cases = function.variables();
    const Clause support = function.support();
    const Lit output = gate.output.negated_if(function.value(0));
    if (support.empty()) return conclude(gate, ~output, cases);
    if (support.size() == 1) return merge(gate, support[0].negated_if(function.value(0)), cases);
    gate.size = static_cast<uint32_t>(support.size());
    const std::span<Lit> kept = inputs.first(gate.size);
    if (const auto row = function.odd_row()) {
      gate.output = gate.output.negated_if(!function.value(*row));
      function.spell(*row, kept);
      splits_.keep_row(kept, gate.output, cases);
      for (const Lit input : kept) splits_.keep_row(std::array{~input}, ~gate.output, cases);
      states_[id].table = kAndTable;
      return look_up(id);
    }
    for (uint32_t row = 0; support.size() < cases.size() && row < function.rows(); ++row) {
      function.spell(row, kept);
      splits_.keep_row(kept, gate.output.negated_if(!function.value(row)), cases);
    }
    std::ranges::copy(support, kept.begin());
    gate.output = output;
    states_[id].table = function.normal_bits();
    look_up(id);
  }

  uint32_t& bucket(uint32_t hash) { return buckets_[hash & (buckets_.size() - 1)]; }

  void look_up(uint32_t id) {
    const Gate& gate = gates_.all[id];
    const Clause inputs = gates_.inputs(gate);
    State& state = states_[id];
    assert(!state.hashed && inputs.size() >= 2 && std::ranges::is_sorted(inputs));
    assert(state.table == kAndTable || (state.table & 1) == 0);
    uint64_t hash = state.table;
    for (const Lit input : inputs) hash = scramble(hash << 1 ^ input.index());
    state.hash = static_cast<uint32_t>(hash);
    for (uint32_t at = bucket(state.hash); at != kNoGate; at = states_[at].next_in_bucket) {
      db_.clock.count(2);
      assert(states_[at].hashed && !states_[at].retired);
      if (states_[at].hash != state.hash || states_[at].table != state.table) continue;
      const Gate& twin = gates_.all[at];
      if (std::ranges::equal(inputs, gates_.inputs(twin)))
        return merge(gate, twin.output, state.table == kAndTable ? Clause() : inputs);
    }
    state.next_in_bucket = std::exchange(bucket(state.hash), id);
    state.hashed = true;
    state.retired = false;
  }

  Database& db_;
  Gates gates_;
  CaseSplits splits_;
  std::vector<State> states_;
  std::vector<uint32_t> buckets_;
  std::vector<Member> classes_;
  /// By variable: the gates that had it as an input at the start.
  Grouped<uint32_t> readers_;
  std::vector<uint32_t> narrow_;
  std::vector<uint32_t> wide_;
  uint32_t seen_units_;
  uint64_t found_ = 0;
};

/// Any variable of an XOR may be the one that a merge is about, so each gets a gate as the output.
void add_xor_directions(Gates& gates, Clock& clock) {
  std::vector<Lit> inputs;
  for (uint32_t id = 0, end = gates.size(); id < end; ++id) {
    const Gate gate = gates.all[id];
    clock.spend(1);
    if (gate.kind != GateKind::Xor) continue;
    inputs.assign(gates.inputs(gate).begin(), gates.inputs(gate).end());
    Lit output = gate.output;
    for (Lit& input : inputs) {
      std::swap(input, output);
      gates.add(GateKind::Xor, output, inputs);
    }
  }
}

}  // namespace

uint64_t close_under_congruence(Database& db, Gates gates, Steps steps) {
  if (gates.all.empty()) return 0;
  add_xor_directions(gates, db.clock);
  return CongruenceClosure(db, std::move(gates)).run(steps);
}

}  // namespace posse::cdcl
