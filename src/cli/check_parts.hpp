// posse check on a proof in parts, in which all ranks share.
#pragma once

#include "mpi/world.hpp"

namespace posse {

/// On rank 0. Returns a comment on what has been verified, or throws a UserError.
std::string lead_check(World& world, const Formula& formula, const std::string& folder);

/// On the other ranks, for a job with Settings::manifest.
void follow_check(World& world, const Job& job);

}  // namespace posse
