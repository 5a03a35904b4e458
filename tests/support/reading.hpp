// The DIMACS reader on a text in memory, under the file name "f".
#pragma once

#include "cnf/dimacs.hpp"
#include "posse/error.hpp"

namespace posse::testing {

inline Input input_of(const std::string& text, Strictness strictness = Strictness::Usual) {
  return read_dimacs(open_memory(text), "f", strictness);
}

/// The error's message, or "accepted".
inline std::string refusal_of(const std::string& text, Strictness strictness = Strictness::Usual) {
  try {
    input_of(text, strictness);
  } catch (const UserError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace posse::testing
