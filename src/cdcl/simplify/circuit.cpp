#include "cdcl/simplify/circuit.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

#include "base/random.hpp"
#include "cnf/grouped.hpp"

namespace posse::cdcl {
namespace {

bool has_direction(const Gate& gate) { return gate.kind != GateKind::Xor && gate.size > 1; }

/// Places the variables from the inputs upward: a gate defines its output once all else in it has
/// been placed. Where that stalls, the likeliest input is placed without a gate.
class Placement {
 public:
  Placement(Database& db, const Gates& gates, Gates& nodes)
      : db_(db),
        gates_(gates),
        nodes_(nodes),
        node_(db.variables(), kNoLit),
        roles_(db.variables(), Role::Input),
        missing_(gates.size()) {
    gates_of_ = Grouped<uint32_t>(db.variables(), [&](const auto& put) {
      for (uint32_t id = 0; id < gates.size(); ++id) {
        for_each_literal(id, [&](Lit lit) { put(lit.var(), id); });
      }
    });
    for (uint32_t id = 0; id < gates.size(); ++id) missing_[id] = gates.all[id].size;
  }

  void run() {
    assign_roles();
    std::vector<Var> order;
    for (Var var = 0; var < db_.variables(); ++var) {
      if (gates_of_[var].empty()) continue;
      if (roles_[var] == Role::Input)
        place(Lit(var, true), GateKind::And, {});
      else
        order.push_back(var);
    }
    advance();
    std::erase_if(order, [&](Var var) { return is_placed(var); });
    db_.clock.spend(db_.variables() + 16 * order.size());
    std::ranges::stable_sort(order, {}, [&](Var var) {
      return std::pair(roles_[var], SIZE_MAX - gates_of_[var].size());
    });
    for (const Var var : order) {
      if (!is_placed(var)) place(Lit(var, true), GateKind::And, {});
      advance();
    }
  }

 private:
  /// From the likeliest input to the least likely.
  enum class Role : uint8_t { Input, Unclear, LikelyOutput, XorOutput, Output };

  template <class Visit>
  void for_each_literal(uint32_t id, const Visit& visit) {
    const Gate& gate = gates_.all[id];
    db_.clock.spend(1 + gate.size);
    visit(gate.output);
    for (const Lit input : gates_.inputs(gate)) visit(input);
  }
  void raise(Var var, Role role) { roles_[var] = std::max(roles_[var], role); }
  bool is_placed(Var var) const { return node_[var] != kNoLit; }

  /// By gate: the first gate on the same variables. They are one relation, read in several
  /// directions: with x = a & b and y = a & ~x, the clauses also say that a = x | y.
  std::vector<uint32_t> find_relations() {
    std::vector<uint32_t> relations(gates_.size());
    std::vector<uint64_t> hashes(gates_.size());
    std::vector<uint32_t> table(std::bit_ceil(2 * size_t{gates_.size()}), UINT32_MAX);
    for (uint32_t id = 0; id < gates_.size(); ++id) {
      for_each_literal(id, [&](Lit lit) { hashes[id] += combine(0, lit.var()); });
      size_t slot = hashes[id] & (table.size() - 1);
      while (table[slot] != UINT32_MAX && hashes[table[slot]] != hashes[id])
        slot = (slot + 1) & (table.size() - 1);
      relations[id] = table[slot] = std::min(table[slot], id);
    }
    return relations;
  }

  /// Takes relations off from the outputs downward: a variable that is left in only one, and that
  /// this one can define, is its output. That leaves nothing of an acyclic circuit but its inputs.
  void assign_roles() {
    const std::vector<uint32_t> relations = find_relations();
    std::vector<uint32_t> left(db_.variables());
    // By relation: its gates, or 0 once it has been taken off.
    std::vector<uint32_t> readings(gates_.size());
    for (uint32_t id = 0; id < gates_.size(); ++id) {
      if (readings[relations[id]]++ == 0) for_each_literal(id, [&](Lit lit) { ++left[lit.var()]; });
    }
    std::vector<Var> lonely;
    for (Var var = 0; var < db_.variables(); ++var) {
      if (left[var] == 1) lonely.push_back(var);
    }
    for (size_t next = 0; next < lonely.size(); ++next) {
      const Var var = lonely[next];
      db_.clock.spend(2 + 2 * gates_of_[var].size());
      const auto own = std::ranges::find_if(gates_of_[var], [&](uint32_t id) {
        const Gate& gate = gates_.all[id];
        return readings[relations[id]] > 0 && (!has_direction(gate) || gate.output.var() == var);
      });
      if (own == gates_of_[var].end()) continue;
      readings[relations[*own]] = 0;
      roles_[var] = has_direction(gates_.all[*own]) ? Role::Output : Role::XorOutput;
      for_each_literal(*own, [&](Lit lit) {
        assert(left[lit.var()] > 0);
        if (--left[lit.var()] == 1) lonely.push_back(lit.var());
      });
    }
    for (uint32_t id = 0; id < gates_.size(); ++id) {
      if (readings[relations[id]] > 0) guess_roles(id, readings[relations[id]]);
    }
  }

  void guess_roles(uint32_t id, uint32_t readings) {
    const Gate& gate = gates_.all[id];
    if (has_direction(gate))
      raise(gate.output.var(), readings == 1 ? Role::LikelyOutput : Role::Unclear);
    else
      for_each_literal(id, [&](Lit lit) { raise(lit.var(), Role::Unclear); });
  }

  void place(Lit output, GateKind kind, Clause inputs) {
    assert(!is_placed(output.var()));
    assert(std::ranges::all_of(inputs, [&](Lit input) { return input.var() < nodes_.size(); }));
    node_[output.var()] = Lit(nodes_.size(), output.positive());
    nodes_.add(kind, output, inputs);
    db_.clock.spend(3 + 2 * gates_of_[output.var()].size());
    for (const uint32_t id : gates_of_[output.var()]) {
      const Gate& gate = gates_.all[id];
      if (has_direction(gate) && gate.output.var() == output.var()) continue;
      if (missing_[id] > 0 && --missing_[id] == 0) ready_.push_back(id);
    }
  }

  /// An XOR defines a variable that has a directed gate only if nothing else is ready.
  void define(uint32_t id, bool last_resort) {
    assert(missing_[id] == 0);
    Lit output = kNoLit;
    inputs_.clear();
    for_each_literal(id, [&](Lit lit) {
      if (is_placed(lit.var()))
        inputs_.push_back(node_[lit.var()].negated_if(!lit.positive()));
      else
        output = lit;
    });
    if (output == kNoLit) return;
    const Gate& gate = gates_.all[id];
    assert(inputs_.size() == gate.size && (output == gate.output || !has_direction(gate)));
    const Role role = roles_[output.var()];
    if (!has_direction(gate) && !last_resort &&
        (role == Role::Output || role == Role::LikelyOutput))
      return postponed_.push_back(id);
    place(output, gate.kind, inputs_);
  }

  void advance() {
    while (next_ready_ < ready_.size() || next_postponed_ < postponed_.size()) {
      if (next_ready_ < ready_.size())
        define(ready_[next_ready_++], false);
      else
        define(postponed_[next_postponed_++], true);
    }
  }

  Database& db_;
  const Gates& gates_;
  Gates& nodes_;
  /// By variable: the node of its positive literal.
  std::vector<Lit> node_;
  std::vector<Role> roles_;
  /// By gate: how many more of its variables must be placed before it can define one.
  std::vector<uint32_t> missing_;
  Grouped<uint32_t> gates_of_;
  std::vector<uint32_t> ready_;
  std::vector<uint32_t> postponed_;
  size_t next_ready_ = 0;
  size_t next_postponed_ = 0;
  std::vector<Lit> inputs_;
};

}  // namespace

Circuit::Circuit(Database& db, const Gates& gates) {
  nodes_.add(GateKind::And, kNoLit, {});
  Placement(db, gates, nodes_).run();
  for (Var node = 1; node < size(); ++node) {
    if (inputs(node).empty()) free_inputs_.push_back(node);
  }
}

}  // namespace posse::cdcl
