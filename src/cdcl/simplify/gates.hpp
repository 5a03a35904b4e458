// Finds the AND, XOR and if-then-else gates whose usual clauses are all among the binary and the
// irredundant ones. A gate is only a fact about its variables: one variable may be the output of
// many gates, and gates may form cycles. The time is about linear in the formula.
#pragma once

#include <cassert>

#include "cdcl/state/database.hpp"

namespace posse::cdcl {

/// The inputs of an Ite are the condition, the value if it holds, and the value otherwise.
enum class GateKind : uint8_t { And, Xor, Ite };

constexpr uint32_t kMostXorInputs = 4;

struct Gate {
  Lit output;
  uint32_t first_input;
  uint32_t size;
  GateKind kind;
};

struct Gates {
  void add(GateKind kind, Lit output, Clause its_inputs) {
    assert(kind != GateKind::Ite || its_inputs.size() == 3);
    assert(kind != GateKind::Xor ||
           (its_inputs.size() >= 2 && its_inputs.size() <= kMostXorInputs));
    all.push_back({output, to_offset(pool.size()), to_offset(its_inputs.size()), kind});
    pool.insert(pool.end(), its_inputs.begin(), its_inputs.end());
  }
  Clause inputs(const Gate& gate) const { return {pool.data() + gate.first_input, gate.size}; }
  std::span<Lit> inputs(const Gate& gate) { return {pool.data() + gate.first_input, gate.size}; }
  uint32_t size() const { return static_cast<uint32_t>(all.size()); }

  std::vector<Gate> all;
  std::vector<Lit> pool;
};

/// An equivalence is an AND of one input. It and an XOR have no direction, and are listed once,
/// with any of their variables as the output. The database must be clean.
Gates extract_gates(Database& db);

}  // namespace posse::cdcl
