#include "searches/structure/parity_projection.hpp"

#include <algorithm>
#include <queue>

#include "base/distinct.hpp"

namespace posse {
namespace {

/// The rows of a sparse system, and for each variable the rows that it is in, or once was.
struct SparseSystem {
  SparseSystem(std::vector<Parity> parities, Var variables)
      : rows(std::move(parities)), with(variables) {
    for (uint32_t i = 0; i < rows.size(); ++i) {
      for (const Var var : rows[i].vars) with[var].push_back(i);
    }
  }

  const std::vector<uint32_t>& rows_with(Var var) {
    std::vector<uint32_t>& list = with[var];
    std::erase_if(list, [&](uint32_t i) { return !std::ranges::binary_search(rows[i].vars, var); });
    sort_distinct(list);
    return list;
  }

  /// Takes out the shortest row with `var`, and adds it to the others.
  Parity eliminate(Var var, Meter& meter) {
    const std::vector<uint32_t> list = std::exchange(with[var], {});
    const uint32_t shortest =
        std::ranges::min(list, {}, [&](uint32_t i) { return rows[i].vars.size(); });
    Parity pivot = std::exchange(rows[shortest], {});
    for (const uint32_t i : list) {
      if (i == shortest) continue;
      meter.spend(100 + 4 * rows[i].vars.size() + 60 * pivot.vars.size());
      rows[i].add(pivot);
      for (const Var other : pivot.vars) {
        if (other != var) with[other].push_back(i);
      }
    }
    return pivot;
  }

  std::vector<Parity> rows;
  std::vector<std::vector<uint32_t>> with;
};

}  // namespace

ParityProjection::ParityProjection(const RecoveredParities& formula, Var variables, Meter& meter,
                                   Allowance& allowance) {
  const Ticks began = meter.spent();
  SparseSystem system(formula.parities, variables);
  std::vector<uint8_t> in_clause(variables);
  for (const Lit lit : formula.rest.literals) in_clause[lit.var()] = 1;

  // Ties go by a hash: in the order of a chain, one row would grow and be copied at every step.
  using Entry = std::tuple<size_t, uint64_t, Var>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (Var var = 0; var < variables; ++var) {
    if (!in_clause[var] && !system.with[var].empty())
      queue.emplace(system.with[var].size(), scramble(var), var);
  }
  while (!queue.empty() && allowance.covers(meter.spent() - began)) {
    const auto [promised, lot, var] = queue.top();
    queue.pop();
    meter.spend(200 + 30 * system.with[var].size());
    const size_t count = system.rows_with(var).size();
    if (count > promised)
      queue.emplace(count, lot, var);
    else if (count > 0)
      definitions_.emplace_back(var, system.eliminate(var, meter));
  }
  for (Parity& row : system.rows) {
    contradictory_ = contradictory_ || (row.vars.empty() && row.odd);
    if (!row.vars.empty()) rows_.push_back(std::move(row));
  }
}

void ParityProjection::complete(Assignment& values) const {
  for (size_t i = definitions_.size(); i-- > 0;) {
    const auto& [defined, row] = definitions_[i];
    uint8_t violated = row.odd;
    for (const Var var : row.vars) violated ^= values[var];
    values[defined] ^= violated;
  }
}

}  // namespace posse
