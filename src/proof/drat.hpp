#pragma once

// Binary DRAT, in which proofs are logged. A step is 'a' or 'd', its literals, and a zero byte.
// A literal is the number 2v, or 2v + 1 if negative, in groups of seven bits, lowest first.

#include <string>
#include <string_view>

#include "cnf/literal.hpp"

namespace posse {

constexpr char kAddStep = 'a';
constexpr char kDeleteStep = 'd';
/// In an annotated log, one of these and a 32-bit number may precede an addition: the count of the
/// hashes that follow, or the log that the clause comes from.
constexpr char kHintStep = 'h';
constexpr char kOriginStep = 'o';
/// The most bytes that a literal takes.
constexpr size_t kLongestCode = 5;

/// Returns the end of what it wrote.
inline char* encode_literal(Lit lit, char* out) {
  uint32_t code = (lit.index() ^ 1) + 2;
  for (; code > 127; code >>= 7) *out++ = static_cast<char>(code | 128);
  *out++ = static_cast<char>(code);
  return out;
}

void append_step(std::string& steps, char kind, Clause clause);

inline void append_numbered(std::string& steps, char kind, uint32_t number) {
  steps.append(1, kind).append(reinterpret_cast<const char*>(&number), sizeof number);
}

/// Whole binary steps, as text.
std::string steps_as_text(std::string_view steps);

}  // namespace posse
