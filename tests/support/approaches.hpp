#pragma once

#include "planning/approaches.hpp"

namespace posse::testing {

constexpr Approach approach_called(std::string_view name) {
  return *std::ranges::find(kApproaches, name, name_of);
}

}  // namespace posse::testing
