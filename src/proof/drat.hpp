#pragma once

// Binary DRAT, in which proofs are logged. A step is 'a' or 'd', its literals, and a zero byte.
// A literal is the number 2v, or 2v + 1 if negative, in groups of seven bits, lowest first.

#include <array>
#include <cstdlib>
#include <string>
#include <string_view>

#include "cnf/literal.hpp"

namespace posse {

constexpr char kAddStep = 'a';
constexpr char kDeleteStep = 'd';
/// In an annotated log, one of these and a 32-bit number may precede an addition: that of its chain
/// in the HintLog, or the log that the clause comes from.
constexpr char kHintStep = 'h';
constexpr char kOriginStep = 'o';
/// The most bytes that a literal takes.
constexpr size_t kLongestCode = 5;

/// These return the end of what they wrote.
inline char* encode_code(uint64_t code, char* out) {
  for (; code > 127; code >>= 7) *out++ = static_cast<char>(code | 128);
  *out++ = static_cast<char>(code);
  return out;
}

inline char* encode_literal(Lit lit, char* out) { return encode_code((lit.index() ^ 1) + 2, out); }

/// Any number of binary LRAT, which is coded like a literal.
inline char* encode_number(int64_t number, char* out) {
  return encode_code(2 * static_cast<uint64_t>(std::abs(number)) + (number < 0 ? 1 : 0), out);
}

/// Moves `next` past one literal's code, or past the zero that ends a step.
inline uint32_t read_code(const char*& next) {
  uint32_t code = 0;
  for (unsigned shift = 0, byte = 128; byte > 127; shift += 7) {
    byte = static_cast<unsigned char>(*next++);
    code |= (byte & 127) << shift;
  }
  return code;
}

inline Lit literal_of_code(uint32_t code) { return Lit::from_index((code - 2) ^ 1); }

void append_step(std::string& steps, char kind, Clause clause);

inline void append_numbered(std::string& steps, char kind, uint32_t number) {
  steps.append(1, kind).append(reinterpret_cast<const char*>(&number), sizeof number);
}

/// Whole binary steps, with `rename(var)` for each variable from `first` on. The result is `steps`
/// itself, or lies in `buffer`.
template <class Rename>
std::string_view rename_variables(std::string_view steps, Var first, const Rename& rename,
                                  std::string& buffer) {
  buffer.clear();
  const uint64_t first_code = 2 * uint64_t{first} + 2;
  // Most literals are the input's, so the bytes between two others are copied in one go.
  const char* copied = steps.begin();
  for (const char* next = steps.begin(); next != steps.end();) {
    ++next;  // the kind of step
    for (uint32_t code = 1; code != 0;) {
      const char* const start = next;
      code = read_code(next);
      if (code < first_code) continue;
      const Lit lit = literal_of_code(code);
      std::array<char, kLongestCode> bytes{};
      buffer += std::string_view(copied, start);
      buffer.append(bytes.data(),
                    encode_literal(Lit(rename(lit.var()), lit.positive()), bytes.data()));
      copied = next;
    }
  }
  if (copied == steps.begin()) return steps;
  return buffer += std::string_view(copied, steps.end());
}

/// Whole binary steps, as text.
std::string steps_as_text(std::string_view steps);

}  // namespace posse
