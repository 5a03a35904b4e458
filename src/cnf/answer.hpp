// Answers in the SAT Competition's format: one `s` line, and `v` lines for a model.
#pragma once

#include <functional>
#include <optional>

#include "cnf/assignment.hpp"
#include "cnf/byte_source.hpp"
#include "cnf/constraints.hpp"
#include "posse/status.hpp"

namespace posse {

/// The `s` line, with its line end.
std::string status_line(Status status);

/// `v` lines for `variables` variables. Those beyond `values` occur in no clause and are false.
/// They go to `sink` in pieces, since a header may declare millions.
void write_values(const Assignment& values, Var variables,
                  const std::function<void(std::string_view)>& sink);

/// The `f` line, with its line end.
std::string failed_line(std::span<const Lit> assumptions);

/// The values in any solver's answer: `s` and `v` lines among other output, MiniSat's result file,
/// or bare literals. Each literal is given once, however many models have it.
std::vector<Lit> read_values(std::unique_ptr<ByteSource> source, const std::string& name);

/// Why `literals` is not a model of `formula`, if it is not. A variable may be left out as long
/// as each clause has a true literal, and each constraint holds whatever its value.
std::optional<std::string> find_model_fault(const Formula& formula, std::span<const Lit> literals,
                                            const Constraints& constraints = {});

}  // namespace posse
