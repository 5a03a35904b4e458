// Ranks as threads of this process, for code that makes collective calls. Messages pass through the
// same serialization as under MPI, and arrive in any order.
#pragma once

#include "mpi/world.hpp"

namespace posse::testing {

/// Calls `body` on each rank, and returns when all have. Throws what the first to fail has thrown.
/// `tap` sees each announcement before it is sent, and may damage it.
void on_ranks(uint32_t ranks, const std::function<void(World&)>& body,
              const std::function<void(Announcement&)>& tap = {});

}  // namespace posse::testing
