// Cube and conquer (Heule, Kullmann, Wieringa and Biere, HVC 2011) on subtrees from the shared
// pool: look-ahead splits each one that CDCL does not finish within a number of conflicts.
#pragma once

#include "engine/engine.hpp"

namespace posse {

std::unique_ptr<Engine> make_cube_and_conquer(Context& context);

/// The options that it reads besides the CDCL core's.
OptionTable cube_options();

}  // namespace posse
