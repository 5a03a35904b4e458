#pragma once

#include "cdcl/callbacks.hpp"

namespace posse::testing {

/// For a CDCL solver whose work nobody counts.
struct Unpaid final : cdcl::Callbacks {
  void spend(Ticks /*ticks*/) override {}
};

}  // namespace posse::testing
