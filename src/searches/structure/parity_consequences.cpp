#include "searches/structure/parity_consequences.hpp"

#include <numeric>

#include "cnf/encode.hpp"
#include "searches/structure/gauss.hpp"
#include "searches/structure/narrow_sum_proof.hpp"
#include "searches/structure/sum_proof.hpp"

namespace posse {
namespace {

constexpr size_t kMostMatrixRows = 8000;
/// Over all consequences, which only help. Each summand costs the proof some new variables, and
/// checkers such as drat-trim read all their clauses for each of those.
constexpr size_t kMostProvedSummands = 2000;
/// Without new variables: for a contradiction, and over all consequences.
constexpr uint64_t kMostRefutingLemmas = 1'000'000;
constexpr uint64_t kMostHelpingLemmas = 50'000;

/// Logs the sums that are worth their part of the proof.
class SumProver {
 public:
  SumProver(Context& context, bool extension) : context_(context) {
    if (extension) extended_.emplace(*context.proof, context.formula.variables(), context.meter);
  }

  /// False if it has logged nothing.
  bool prove(std::span<const Parity> part, const ParityMatrix& matrix, const Parity& sum) {
    context_.meter.spend(3 * part.size());
    const std::vector<uint32_t> summands = matrix.summands_of(sum);
    const bool refutes = sum.vars.empty();
    if (!refutes) {
      if (summands.size() > summands_left_) return false;
      summands_left_ -= summands.size();
    }
    if (extended_) {
      extended_->prove(part, summands);
      return true;
    }
    const NarrowSumProof narrow(part, summands, context_.meter);
    if (narrow.lemmas() > (refutes ? kMostRefutingLemmas : lemmas_left_)) return false;
    if (!refutes) lemmas_left_ -= narrow.lemmas();
    narrow.write(*context_.proof, context_.meter);
    return true;
  }

 private:
  Context& context_;
  std::optional<SumProof> extended_;
  size_t summands_left_ = kMostProvedSummands;
  uint64_t lemmas_left_ = kMostHelpingLemmas;
};

}  // namespace

std::optional<ClauseList> short_consequences(std::span<const Parity> parities, Context& context,
                                             Allowance& allowance, bool extension) {
  Meter& meter = context.meter;
  const Ticks began = meter.spent();
  const Var variables = context.formula.variables();
  std::optional<SumProver> prover;
  if (context.proof != nullptr) prover.emplace(context, extension);

  ClauseList found;
  for (const std::vector<Parity>& part : connected_parts(parities, variables)) {
    if (part.size() < 2 || !allowance.admits_size(part.size(), kMostMatrixRows) ||
        !allowance.covers(meter.spent() - began))
      continue;
    ParityMatrix matrix(part, prover.has_value());
    std::vector<uint32_t> order(matrix.vars().size());
    std::iota(order.begin(), order.end(), 0);
    if (!matrix.eliminate(order, meter)) {
      if (!prover || prover->prove(part, matrix, {{}, true})) return std::nullopt;
      continue;
    }
    for (const Parity& consequence : matrix.short_consequences()) {
      if (!prover || prover->prove(part, matrix, consequence))
        add_parity(found, consequence.vars, consequence.odd);
    }
  }
  return found;
}

}  // namespace posse
