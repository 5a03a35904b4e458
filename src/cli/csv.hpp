// The files of --trace and --falsifications. docs/reference/formats.md describes them.
#pragma once

#include "exchange/messages.hpp"

namespace posse {

std::string trace_csv(std::span<const EngineReport> engines);

/// The clauses that were ever false, most often first.
std::string falsifications_csv(const Formula& formula, std::span<const uint64_t> counts);

}  // namespace posse
