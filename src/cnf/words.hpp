// Tests on the words that a TextScanner gives, whatever the locale.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace posse {

inline bool is_digit(int c) { return c >= '0' && c <= '9'; }

/// Of any size. The scanner ends a long word with "...".
inline bool is_integer(std::string_view word) {
  if (word.starts_with('-') || word.starts_with('+')) word.remove_prefix(1);
  if (word.ends_with("...")) word.remove_suffix(3);
  return !word.empty() && std::ranges::all_of(word, is_digit);
}

inline bool starts_xor_line(std::string_view word) {
  return word == "x" || (word.starts_with('x') && is_integer(word.substr(1)));
}

inline std::string lower(std::string word) {
  for (char& c : word) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return word;
}

}  // namespace posse
