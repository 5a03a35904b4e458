#pragma once

// Tells the four kinds of proof apart by their start, since none has a header. A wrong guess cannot
// make a false proof pass: the steps are then checked as what they were taken for.

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>

namespace posse {

struct CheckedSize {
  uint64_t variables = 0;
  uint64_t clauses = 0;
};

/// The lines of the competition's output format.
inline bool starts_output_line(int c) { return c == 'c' || c == 'o' || c == 's' || c == 'v'; }

bool is_binary_proof(std::string_view start);

/// `whole` says whether the proof ends with `start`.
bool is_binary_lrat(std::string_view start, bool whole, CheckedSize size);

/// Takes the words of the first line that has a step, up to the word after its second zero.
bool is_text_lrat(const std::deque<std::string>& words, CheckedSize size);

}  // namespace posse
