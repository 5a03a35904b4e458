#include "support/proofs.hpp"

#include "check/checker.hpp"
#include "posse/error.hpp"
#include "proof/drat.hpp"

namespace posse::testing {

std::string objection(const Formula& formula, const std::string& proof) {
  try {
    check_proof(formula, open_memory(proof), "p");
    return "";
  } catch (const UserError& error) {
    return error.what();
  }
}

RunResult prove(Job job, uint32_t ranks, std::string& proof) {
  job.settings.proving = true;
  return run_cluster(job, ranks, {.seed = job.settings.seed, .longest_delay = 6, .proof = &proof});
}

std::string logged(ProofLog& log) {
  std::string steps;
  while (const auto segment = log.next_segment()) steps += segment->steps;
  return steps_as_text(steps);
}

}  // namespace posse::testing
