// Answers in the SAT Competition's format: one `s` line, and `v` lines for a model.
#pragma once

#include <optional>

#include "cnf/assignment.hpp"
#include "cnf/byte_source.hpp"
#include "posse/status.hpp"

namespace posse {

/// The `s` line, with its line end.
std::string status_line(Status status);

/// `v` lines for `variables` variables. Those beyond `values` occur in no clause and are false.
std::string value_lines(const Assignment& values, Var variables);

struct Answer {
  Status status = Status::Unknown;
  std::vector<Lit> literals;
};

/// Reads any solver's answer: `s` and `v` lines among other output, MiniSat's result file, or
/// bare literals. Values without a status count as a claimed model.
Answer read_answer(std::unique_ptr<ByteSource> source, const std::string& name);

/// Why `literals` is not a model of `formula`, if it is not. A variable may be left out as long
/// as each clause has a true literal.
std::optional<std::string> find_model_fault(const Formula& formula, std::span<const Lit> literals);

}  // namespace posse
