// The one rule for all outputs: each replaces only an empty file or an earlier output of its own
// kind, and never an input of the run.
#pragma once

#include <vector>

#include "driver/output_kind.hpp"
#include "driver/request.hpp"
#include "posse/status.hpp"

namespace posse {

struct Output {
  OutputKind kind;
  /// Empty if it is not wanted.
  std::string path;
};

inline Output proof_output(const Request& request) {
  return {request.proof_in_parts ? OutputKind::Parts : OutputKind::Proof, request.proof_path};
}

/// A device, a pipe, or standard output or standard error.
bool is_stream(const std::string& path);

/// Throws a UserError if `output` would replace a file of another kind.
void check_replaceable(const Output& output);

/// Before the work. Throws a UserError if one of `outputs` breaks the rule, cannot be written or
/// has two uses. Among `inputs`, "-" is standard input.
void check_outputs(const std::vector<Output>& outputs, const std::vector<std::string>& inputs);

/// Throws a UserError if the request has a proof, and rank 0 could not keep its log.
void check_scratch_folder(const Request& request);

/// `path`, or if that is taken, the first of PATH.2, PATH.3, ... that is not.
std::string unused_name(const std::string& path);

/// For an output that a run with this `status` has nothing to put in, so that an earlier one does
/// not pass for this run's. After an answer that one is removed. Otherwise it may still be true, so
/// it is renamed, and the result is a warning that says so. Throws a WriteError.
std::optional<std::string> retire(const Output& output, Status status);

}  // namespace posse
