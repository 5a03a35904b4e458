// Congruence closure and circuit sweeping. The solver checks each clause that it derives and each
// model, and throws if one is wrong.
#include <gtest/gtest.h>

#include <algorithm>
#include <optional>

#include "base/random.hpp"
#include "cdcl/solver.hpp"
#include "cnf/encode.hpp"

namespace posse {
namespace {

using Wires = std::vector<Lit>;

class Netlist {
 public:
  /// From now on XORs and if-then-else gates are built from ANDs, in one of two ways at random.
  void rewrite(uint64_t seed) { rewriter_.emplace(seed); }

  Lit wire() { return {variables_++, true}; }
  Wires wires(size_t count) {
    Wires result(count);
    for (Lit& lit : result) lit = wire();
    return result;
  }
  void require(const Wires& clause) { clauses_.add(clause); }

  void define_and(Lit output, const Wires& inputs) {
    Wires base = negation(inputs);
    base.push_back(output);
    require(base);
    for (const Lit input : inputs) require({~output, input});
  }
  void define_xor(Lit output, Wires inputs) {
    inputs.push_back(output);
    std::vector<Var> vars;
    bool odd = false;
    for (const Lit lit : inputs) {
      vars.push_back(lit.var());
      odd ^= !lit.positive();
    }
    add_parity(clauses_, vars, odd);
  }
  void define_ite(Lit output, Lit condition, Lit then, Lit otherwise) {
    for (const bool sign : {false, true}) {
      require({~condition, then.negated_if(sign), output.negated_if(!sign)});
      require({condition, otherwise.negated_if(sign), output.negated_if(!sign)});
    }
  }

  Lit all(const Wires& inputs) {
    const Lit output = wire();
    define_and(output, inputs);
    return output;
  }
  Lit parity(const Wires& inputs) {
    Lit output = inputs[0];
    if (!rewriter_) {
      define_xor(output = wire(), inputs);
      return output;
    }
    for (size_t i = 1; i < inputs.size(); ++i) output = choose(inputs[i], ~output, output);
    return output;
  }
  Lit choose(Lit condition, Lit then, Lit otherwise) {
    if (!rewriter_) {
      const Lit output = wire();
      define_ite(output, condition, then, otherwise);
      return output;
    }
    const bool dual = rewriter_->coin();
    const Lit first = all({condition, then.negated_if(dual)});
    const Lit second = all({~condition, otherwise.negated_if(dual)});
    return all({~first, ~second}).negated_if(!dual);
  }

  /// The lower half of the product.
  Wires multiply(const Wires& left, const Wires& right) {
    Wires sum;
    for (const Lit bit : left) sum.push_back(all({bit, right[0]}));
    for (size_t row = 1; row < right.size(); ++row) {
      Lit carry;
      for (size_t column = row; column < sum.size(); ++column) {
        const Lit old = sum[column];
        const Lit term = all({left[column - row], right[row]});
        const Lit half = parity({old, term});
        sum[column] = column == row ? half : parity({carry, term, old});
        carry = column == row ? all({old, term}) : choose(half, carry, old);
      }
    }
    return sum;
  }

  void require_difference(const Wires& one, const Wires& other) {
    rewriter_.reset();
    Wires differences;
    for (size_t i = 0; i < one.size(); ++i) differences.push_back(parity({one[i], other[i]}));
    require(differences);
  }

  /// Seed 0 keeps the order. Others shuffle variables, signs, clauses and literals.
  std::vector<Wires> clauses(uint64_t seed) const {
    Random random(seed);
    Wires names;
    for (Var var = 0; var < variables_; ++var) names.emplace_back(var, seed == 0 || random.coin());
    if (seed != 0) random.shuffle(names);
    std::vector<Wires> result;
    for (const Clause clause : clauses_) {
      Wires& renamed = result.emplace_back();
      for (const Lit lit : clause) renamed.push_back(names[lit.var()].negated_if(!lit.positive()));
      if (seed != 0) random.shuffle(renamed);
    }
    if (seed != 0) random.shuffle(result);
    return result;
  }
  Var variables() const { return variables_; }

 private:
  Var variables_ = 0;
  ClauseList clauses_;
  std::optional<Random> rewriter_;
};

struct IdleHost : cdcl::Callbacks {
  void spend(Ticks /*ticks*/) override {}
};

struct CircuitRun {
  Status status;
  cdcl::Statistics statistics;
};

CircuitRun run_on_netlist(const Netlist& netlist, uint64_t seed, bool congruence, bool circuit,
                          uint64_t conflicts) {
  cdcl::Settings settings;
  settings.seed = seed;
  settings.check = true;
  settings.lucky = settings.sweep = false;
  settings.congruence = congruence;
  settings.circuit = circuit;
  IdleHost host;
  cdcl::Solver solver(settings, host);
  const std::vector<Wires> clauses = netlist.clauses(seed);
  for (const Wires& clause : clauses) solver.add(clause);
  const Status status = solver.solve({}, {.conflicts = conflicts});
  if (status == Status::Satisfiable) {
    const Assignment model = solver.model(netlist.variables());
    EXPECT_TRUE(std::ranges::all_of(clauses, [&](Clause each) { return satisfies(model, each); }));
  }
  return {status, solver.statistics()};
}

Netlist multiplier_miter(bool rewritten) {
  Netlist netlist;
  const Wires left = netlist.wires(14);
  const Wires right = netlist.wires(14);
  const Wires product = netlist.multiply(left, right);
  if (rewritten) netlist.rewrite(1);
  netlist.require_difference(product, netlist.multiply(left, right));
  return netlist;
}

/// Few variables and many gates, so that gates repeat, degenerate, and with `cyclic` form cycles.
Netlist tangle(uint64_t seed, bool cyclic) {
  Random random(seed);
  Netlist netlist;
  netlist.wires(2 + random.below(5));
  const auto draw = [&](size_t count) {
    Wires lits(count);
    for (Lit& lit : lits) lit = Lit(random.below(netlist.variables()), random.coin());
    return lits;
  };
  const auto output = [&] { return cyclic && random.chance(0.05) ? draw(1)[0] : netlist.wire(); };
  for (uint32_t gates = 5 + random.below(30); gates > 0; --gates) {
    const uint32_t kind = random.below(3);
    Wires inputs = draw(kind == 2 ? 3 : 1 + random.below(4));
    for (uint32_t copies = 1 + random.below(2); copies > 0; --copies) {
      if (kind == 0) netlist.define_and(output(), inputs);
      if (kind == 1) netlist.define_xor(output(), inputs);
      if (kind == 2) netlist.define_ite(output(), inputs[0], inputs[1], inputs[2]);
      if (random.chance(0.3)) random.shuffle(inputs);
    }
  }
  for (uint32_t extra = random.below(4); extra > 0; --extra)
    netlist.require(draw(1 + random.below(3)));
  return netlist;
}

TEST(CdclCircuit, MitersAreHardWithoutTheseTechniques) {
  for (const bool rewritten : {false, true})
    EXPECT_EQ(run_on_netlist(multiplier_miter(rewritten), 1, false, false, 100).status,
              Status::Unknown);
}

TEST(CdclCircuit, CongruenceRefutesTwinsInAnyOrder) {
  for (uint64_t seed = 0; seed < 4; ++seed) {
    const CircuitRun run = run_on_netlist(multiplier_miter(false), seed, true, false, 100);
    EXPECT_EQ(run.status, Status::Unsatisfiable);
    EXPECT_EQ(run.statistics.conflicts, 0U);
    EXPECT_GT(run.statistics.congruent_ands, 0U);
    EXPECT_GT(run.statistics.congruent_xors, 0U);
    EXPECT_GT(run.statistics.congruent_ites, 0U);
  }
}

TEST(CdclCircuit, CongruenceSeesThroughGatesThatDegenerate) {
  Netlist netlist;
  const Wires in = netlist.wires(24);
  const Lit one = netlist.all(in);
  const Lit same = netlist.all(in);
  netlist.require_difference(
      {netlist.choose(in[0], one, same), netlist.choose(one, in[0], same),
       netlist.parity({one, in[1], same, in[2]}), netlist.all({one, in[3], same})},
      {one, netlist.all({one, in[0]}), netlist.parity({in[1], in[2]}), netlist.all({in[3], one})});
  for (uint64_t seed = 0; seed < 4; ++seed) {
    const CircuitRun run = run_on_netlist(netlist, seed, true, false, 100);
    EXPECT_EQ(run.status, Status::Unsatisfiable);
    EXPECT_EQ(run.statistics.conflicts, 0U);
    EXPECT_GE(run.statistics.congruent_ites, 2U);
  }
}

TEST(CdclCircuit, SweepingRefutesARewrittenCircuitInAnyOrder) {
  for (uint64_t seed = 0; seed < 4; ++seed) {
    const CircuitRun run = run_on_netlist(multiplier_miter(true), seed, seed % 2 == 0, true, 100);
    EXPECT_EQ(run.status, Status::Unsatisfiable);
    EXPECT_GT(run.statistics.circuit_merges, 100U);
  }
}

TEST(CdclCircuit, SweepingKeepsADifferenceThatSimulationMisses) {
  Netlist netlist;
  const Wires left = netlist.wires(6);
  const Wires right = netlist.wires(6);
  const Wires product = netlist.multiply(left, right);
  Wires key = netlist.wires(60);
  for (size_t i = 0; i < key.size(); i += 2) key[i] = ~key[i];
  netlist.rewrite(1);
  Wires faulty = netlist.multiply(left, right);
  faulty[3] = netlist.parity({faulty[3], netlist.all(key)});
  netlist.require_difference(product, faulty);
  for (uint64_t seed = 0; seed < 4; ++seed) {
    const CircuitRun run = run_on_netlist(netlist, seed, true, true, 10'000);
    EXPECT_EQ(run.status, Status::Satisfiable);
    EXPECT_GT(run.statistics.circuit_counterexamples, 0U);
  }
}

TEST(CdclCircuit, RandomGatesKeepTheirAnswers) {
  uint64_t congruent = 0;
  uint64_t swept = 0;
  uint64_t satisfiable = 0;
  constexpr uint64_t kCases = 300;
  for (uint64_t seed = 0; seed < kCases; ++seed) {
    SCOPED_TRACE(seed);
    const Netlist netlist = tangle(seed, seed % 2 == 1);
    const Status expected = run_on_netlist(netlist, seed, false, false, 10'000).status;
    const CircuitRun closed = run_on_netlist(netlist, seed, true, true, 10'000);
    const CircuitRun merged = run_on_netlist(netlist, seed, false, true, 10'000);
    ASSERT_NE(expected, Status::Unknown);
    ASSERT_EQ(closed.status, expected);
    ASSERT_EQ(merged.status, expected);
    satisfiable += expected == Status::Satisfiable ? 1 : 0;
    congruent += closed.statistics.congruent_ites;
    swept += merged.statistics.circuit_merges;
  }
  EXPECT_GT(satisfiable, kCases / 10);
  EXPECT_LT(satisfiable, kCases - kCases / 10);
  EXPECT_GT(congruent, kCases);
  EXPECT_GT(swept, kCases);
}

}  // namespace
}  // namespace posse
