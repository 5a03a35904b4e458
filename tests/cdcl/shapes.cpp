#include "shapes.hpp"

#include <algorithm>
#include <array>

#include "case.hpp"
#include "cnf/encode.hpp"

namespace posse::cdcl::tester {

ClauseList Shapes::draw_piece(uint32_t scale) {
  constexpr std::array kKinds{&Shapes::random_clauses,
                              &Shapes::random_clauses,
                              &Shapes::random_clauses,
                              &Shapes::gates,
                              &Shapes::miter,
                              &Shapes::miter,
                              &Shapes::parities,
                              &Shapes::pigeons,
                              &Shapes::implications,
                              &Shapes::at_most_one,
                              &Shapes::grid};
  (this->*kKinds[random_.below(kKinds.size())])(scale);
  return std::exchange(clauses_, {});
}

ClauseList Shapes::draw_knot(uint32_t scale) {
  const bool wide = random_.chance(0.3);
  std::vector<Lit> pool(wide ? 12 + 4 * scale : 15 + 15 * scale);
  for (Lit& lit : pool) lit = fresh();
  for (size_t i = pool.size() * (wide ? between(85, 100) : between(38, 44)) / 10; i > 0; --i)
    clauses_.add(pick(pool, wide ? 4 : 3));
  return std::exchange(clauses_, {});
}

ClauseList Shapes::draw_trifle() {
  const Lit one = any_literal();
  const Lit other = random_.chance(0.2) ? fresh() : any_literal();
  switch (random_.below(8)) {
    case 0:
      clauses_.add({other});
      break;
    case 1:
      add_xor({one, other});
      break;
    case 2:
      clauses_.add({one, other, one.negated_if(random_.coin())});
      break;
    case 3:
      encode(Function::And, {one, other});
      break;
    default:
      clauses_.literals.push_back(other);
      for (uint32_t i = between(1, 5); i > 0; --i) clauses_.literals.push_back(any_literal());
      clauses_.close();
  }
  if (random_.chance(0.002)) clauses_.close();
  return std::exchange(clauses_, {});
}

Lit Shapes::any_literal() {
  return variables_ == 0 ? fresh() : Lit::from_index(random_.below(2 * variables_));
}

Lit Shapes::fresh() {
  return variables_ == kMostCaseVariables ? any_literal() : Lit(variables_++, random_.coin());
}

std::vector<Lit> Shapes::mostly_fresh(uint32_t count) {
  const double old = variables_ < 2 * count ? 0.05 : 0.4;
  std::vector<Lit> literals(count);
  for (Lit& lit : literals) lit = random_.chance(old) ? any_literal() : fresh();
  return literals;
}

std::vector<Lit> Shapes::pick(std::vector<Lit> pool, uint32_t count) {
  count = std::min<uint32_t>(count, pool.size());
  for (uint32_t i = 0; i < count; ++i) {
    std::swap(pool[i], pool[i + random_.below(pool.size() - i)]);
    pool[i] = pool[i].negated_if(random_.coin());
  }
  pool.resize(count);
  return pool;
}

/// An even number of the literals hold.
void Shapes::add_xor(const std::vector<Lit>& literals) {
  std::vector<Var> variables;
  bool odd = false;
  for (const Lit lit : literals) {
    variables.push_back(lit.var());
    odd ^= !lit.positive();
  }
  add_parity(clauses_, variables, odd);
}

Lit Shapes::encode(Function function, const std::vector<Lit>& inputs) {
  const Lit out = fresh();
  std::vector<Lit> all = inputs;
  if (function == Function::Xor) {
    all.push_back(out);
    add_xor(all);
  } else if (function == Function::And) {
    for (const Lit input : inputs) clauses_.add({~out, input});
    all.push_back(~out);
    clauses_.add(negation(all));
  } else {
    for (const bool flip : {false, true}) {
      const auto in = [&](size_t i) { return inputs[i % 3].negated_if(flip); };
      const Lit off = ~out.negated_if(flip);
      if (function == Function::Majority) {
        for (size_t i = 0; i < 3; ++i) clauses_.add({off, in(i), in(i + 1)});
        continue;
      }
      clauses_.add({off, ~inputs[0], in(1)});
      clauses_.add({off, inputs[0], in(2)});
    }
  }
  return out;
}

Lit Shapes::encode_rewritten(Function function, const std::vector<Lit>& inputs) {
  const auto both = [&](Lit one, Lit other) { return encode(Function::And, {one, other}); };
  const auto choose = [&](Lit condition, Lit then, Lit otherwise) {
    const Lit one = both(condition, then);
    return ~both(~one, ~both(~condition, otherwise));
  };
  if (function == Function::Ite) return choose(inputs[0], inputs[1], inputs[2]);
  if (function == Function::Majority) {
    const Lit differ = encode(Function::Xor, {inputs[0], inputs[1]});
    return encode(Function::Ite, {differ, inputs[2], inputs[0]});
  }
  Lit out = inputs.back();
  for (size_t i = inputs.size() - 1; i-- > 0;)
    out = function == Function::And ? both(out, inputs[i]) : choose(out, ~inputs[i], inputs[i]);
  return out;
}

std::vector<Shapes::Gate> Shapes::draw_circuit(uint32_t inputs, uint32_t gates) {
  constexpr std::array kFunctions{Function::And, Function::And, Function::And,     Function::Xor,
                                  Function::Xor, Function::Ite, Function::Majority};
  const size_t kinds = random_.chance(0.2) ? 3 : kFunctions.size();
  std::vector<Lit> nodes;
  std::vector<Gate> circuit;
  for (Var node = 0; node < inputs + gates; nodes.emplace_back(node++, true)) {
    if (node < inputs) continue;
    const Function function = kFunctions[random_.below(kinds)];
    const bool is_ternary = function == Function::Ite || function == Function::Majority;
    circuit.push_back({function, pick(nodes, is_ternary || random_.chance(0.2) ? 3 : 2)});
  }
  return circuit;
}

std::vector<Lit> Shapes::encode_circuit(const std::vector<Gate>& circuit, std::vector<Lit> nodes,
                                        double rewriting) {
  for (const auto& [function, positions] : circuit) {
    std::vector<Lit> inputs = positions;
    for (Lit& input : inputs) input = nodes[input.var()].negated_if(!input.positive());
    nodes.push_back(random_.chance(rewriting) ? encode_rewritten(function, inputs)
                                              : encode(function, inputs));
  }
  return nodes;
}

void Shapes::gates(uint32_t scale) {
  const uint32_t inputs = between(3, 3 + 2 * scale);
  const std::vector<Gate> circuit = draw_circuit(inputs, between(2, 6 * scale));
  const std::vector<Lit> nodes = encode_circuit(circuit, mostly_fresh(inputs), 0);
  for (uint32_t i = random_.below(4 * scale); i > 0; --i) clauses_.add(pick(nodes, between(2, 4)));
}

void Shapes::miter(uint32_t scale) {
  std::vector<Lit> inputs = mostly_fresh(between(3, 4 + 3 * scale));
  std::vector<Gate> circuit = draw_circuit(inputs.size(), between(2 * scale, 5 * scale));
  const std::vector<Lit> one = encode_circuit(circuit, inputs, 0);
  if (random_.chance(0.3)) {
    Lit& wire = circuit[random_.below(circuit.size())].inputs[0];
    wire = ~wire;
  }
  // A difference in one of thousands of assignments escapes random simulation.
  if (random_.chance(0.2)) {
    Lit& input = inputs[random_.below(inputs.size())];
    input = encode(Function::Xor, {input, encode(Function::And, mostly_fresh(between(10, 16)))});
  }
  const std::vector<Lit> other = encode_circuit(circuit, inputs, random_.coin() ? 0 : 0.5);
  std::vector<Lit> differences;
  for (size_t i = one.size() - between(1, 2 * scale); i < one.size(); ++i)
    differences.push_back(encode(Function::Xor, {one[i], other[i]}));
  // With a way out, the solver has to go on after it has merged the two.
  if (random_.coin()) differences.push_back(any_literal());
  clauses_.add(differences);
}

void Shapes::random_clauses(uint32_t scale) {
  // By width, the clauses for each variable that make about half the formulas unsatisfiable.
  constexpr std::array kThreshold{0.0, 0.0, 1.2, 4.4, 10.0};
  const uint32_t width = random_.chance(0.8) ? 3 : between(2, 4);
  const std::vector<Lit> pool = mostly_fresh(between(5, 5 + (width == 4 ? 4 : 10) * scale));
  const double ratio = kThreshold[width] * (0.6 + 0.5 * random_.real());
  const double uneven = random_.coin() ? 0 : 0.2;
  for (auto i = static_cast<size_t>(ratio * static_cast<double>(pool.size())); i > 0; --i)
    clauses_.add(pick(pool, random_.chance(uneven) ? between(2, 7) : width));
}

void Shapes::parities(uint32_t scale) {
  const std::vector<Lit> pool = mostly_fresh(between(4, 4 + 4 * scale));
  for (uint32_t i = between(pool.size() / 2, pool.size()); i > 0; --i)
    add_xor(pick(pool, random_.chance(0.7) ? 3 : between(2, 4)));
}

/// Chains and short cuts, with a few ways back that give equivalences and failed literals.
void Shapes::implications(uint32_t scale) {
  const std::vector<Lit> chain = mostly_fresh(between(3, 3 + 4 * scale));
  for (size_t i = 1; i < chain.size(); ++i) {
    clauses_.add({~chain[i - 1], chain[i]});
    if (random_.chance(0.3)) clauses_.add({~chain[random_.below(i)], chain[i]});
    if (random_.chance(0.2)) clauses_.add({chain[random_.below(i)], ~chain[i]});
    if (random_.chance(0.05)) clauses_.add({~chain[random_.below(i)], ~chain[i]});
  }
}

void Shapes::at_most_one(uint32_t scale) {
  const std::vector<Lit> group = mostly_fresh(between(3, 5 + 2 * scale));
  add_at_most_one(clauses_, group);
  if (random_.chance(0.7)) clauses_.add(group);
}

void Shapes::pigeons(uint32_t scale) {
  const uint32_t holes = between(2, std::min(2 + scale, 5U));
  std::vector<std::vector<Lit>> by_hole(holes);
  for (uint32_t i = holes + random_.below(2); i > 0; --i) {
    std::vector<Lit> places = mostly_fresh(holes);
    for (uint32_t hole = 0; hole < holes; ++hole) by_hole[hole].push_back(places[hole]);
    if (random_.chance(0.1)) places.push_back(any_literal());
    clauses_.add(places);
  }
  for (const std::vector<Lit>& hole : by_hole) add_at_most_one(clauses_, hole);
}

/// Nearly every pair of one of some literals and one of some short clauses.
void Shapes::grid(uint32_t scale) {
  const std::vector<Lit> rows = mostly_fresh(between(2, 3 + scale));
  const std::vector<Lit> pool = mostly_fresh(between(3, 4 + 2 * scale));
  const uint32_t widest = between(1, 4);
  for (uint32_t i = between(2, 4 + scale); i > 0; --i) {
    std::vector<Lit> clause = pick(pool, between(1, widest));
    clause.emplace_back();
    for (const Lit row : rows) {
      clause.back() = row;
      if (random_.chance(0.95)) clauses_.add(clause);
    }
  }
  if (random_.coin()) clauses_.add(negation(rows));
}

}  // namespace posse::cdcl::tester
