#pragma once

#include "proof/log.hpp"
#include "support/cluster.hpp"

namespace posse::testing {

/// What the checker says against the proof; empty if it passes.
std::string objection(const Formula& formula, const std::string& proof);

/// Runs the job under a proof, on a cluster that delays its messages.
RunResult prove(Job job, uint32_t ranks, std::string& proof);

/// The same in LRAT. `input` is the formula from which the job was made.
RunResult prove_in_lrat(Job job, const Formula& input, uint32_t ranks, bool text,
                        std::string& proof);

/// Ends the log, and returns its steps as text.
std::string logged(ProofLog& log);

}  // namespace posse::testing
