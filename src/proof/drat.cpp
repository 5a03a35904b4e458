#include "proof/drat.hpp"

#include <algorithm>
#include <charconv>

namespace posse {

void append_step(std::string& steps, char kind, Clause clause) {
  const size_t start = steps.size();
  steps.resize(start + 2 + kLongestCode * clause.size());
  char* out = &steps[start];
  *out++ = kind;
  for (const Lit lit : clause) out = encode_literal(lit, out);
  *out++ = 0;
  steps.resize(static_cast<size_t>(out - steps.data()));
}

std::string steps_as_text(std::string_view steps) {
  // The worst case is one byte for "-63 ".
  std::string text(4 * steps.size(), 0);
  char* out = text.data();
  for (const char* next = steps.begin(); next != steps.end();) {
    if (*next++ == kDeleteStep) out = std::copy_n("d ", 2, out);
    for (uint32_t code = 1; code != 0;) {
      code = read_code(next);
      if (code % 2 != 0) *out++ = '-';
      out = std::to_chars(out, text.data() + text.size(), code / 2).ptr;
      *out++ = code == 0 ? '\n' : ' ';
    }
  }
  text.resize(static_cast<size_t>(out - text.data()));
  return text;
}

}  // namespace posse
