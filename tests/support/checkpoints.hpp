#pragma once

#include "exchange/checkpoint_text.hpp"

namespace posse::testing {

inline std::string text_of(const Checkpoint& checkpoint, const FormulaStamp& stamp) {
  std::string text;
  write_checkpoint(checkpoint, stamp, [&](std::string_view piece) { text += piece; });
  return text;
}

inline Checkpoint through_a_file(const Checkpoint& checkpoint, const FormulaStamp& stamp) {
  return parse_checkpoint(text_of(checkpoint, stamp), stamp);
}

}  // namespace posse::testing
