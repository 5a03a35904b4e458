#include "engines/structure/parity_consequences.hpp"

#include <numeric>

#include "cnf/encode.hpp"
#include "engines/structure/gauss.hpp"
#include "engines/structure/sum_proof.hpp"

namespace posse {
namespace {

constexpr size_t kMostMatrixRows = 8000;
/// Over all consequences, which only help. Each summand costs the proof some new variables, and
/// checkers such as drat-trim read all their clauses for each of those.
constexpr size_t kMostProvedSummands = 2000;

}  // namespace

std::optional<ClauseList> short_consequences(std::span<const Parity> parities, Context& context,
                                             Ticks budget) {
  Meter& meter = context.meter;
  const Ticks deadline = meter.spent() + budget;
  const Var variables = context.formula.variables();
  std::optional<SumProof> proof;
  if (context.proof != nullptr) proof.emplace(*context.proof, variables, meter);
  size_t summands_left = kMostProvedSummands;

  ClauseList found;
  for (const std::vector<Parity>& part : connected_parts(parities, variables)) {
    if (part.size() < 2 || part.size() > kMostMatrixRows || meter.spent() > deadline) continue;
    ParityMatrix matrix(part, proof.has_value());
    std::vector<uint32_t> order(matrix.vars().size());
    std::iota(order.begin(), order.end(), 0);
    if (!matrix.eliminate(order, meter)) {
      if (proof) proof->prove(part, matrix.summands_of({{}, true}));
      return std::nullopt;
    }
    for (const Parity& consequence : matrix.short_consequences()) {
      if (proof) {
        meter.spend(3 * part.size());
        const std::vector<uint32_t> summands = matrix.summands_of(consequence);
        if (summands.size() > summands_left) continue;
        summands_left -= summands.size();
        proof->prove(part, summands);
      }
      add_parity(found, consequence.vars, consequence.odd);
    }
  }
  return found;
}

}  // namespace posse
