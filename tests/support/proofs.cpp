#include "support/proofs.hpp"

#include "check/checker.hpp"
#include "posse/error.hpp"
#include "proof/drat.hpp"
#include "proof/lrat/writer.hpp"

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

RunResult prove_in_lrat(Job job, const Formula& input, uint32_t ranks, bool text,
                        std::string& proof) {
  job.settings.lrat = true;
  std::string steps;
  RunResult result = prove(std::move(job), ranks, steps);
  proof = LratWriter(input, ranks, text).translate(steps);
  return result;
}

std::string logged(ProofLog& log) {
  std::string steps;
  while (const auto segment = log.next_segment()) steps += segment->steps;
  return steps_as_text(steps);
}

}  // namespace posse::testing
