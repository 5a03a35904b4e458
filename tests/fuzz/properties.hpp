#pragma once

// What each reader must do with any bytes: refuse them with a UserError, or give a result that
// makes sense. These return whether it accepted them, and throw std::logic_error for a fault.

#include <string_view>

namespace posse::testing {

bool dimacs_property(std::string_view bytes);
bool portfolio_property(std::string_view bytes);
/// It is also tried with a fitting checksum, as the checkpoint of a formula with 9 variables.
/// A solver then searches from its snapshot.
bool checkpoint_property(std::string_view bytes);
/// The saved steps of a proof, with a fitting checksum. LRAT's pruner then reads what is accepted.
bool steps_property(std::string_view bytes);
/// It is tried on a satisfiable formula too, where no proof may pass.
bool proof_property(std::string_view bytes);

}  // namespace posse::testing
