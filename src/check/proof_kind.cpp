#include "check/proof_kind.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace posse {
namespace {

std::string_view after_output_lines(std::string_view bytes) {
  while (bytes.find('\n') != std::string_view::npos && starts_output_line(bytes[0]))
    bytes.remove_prefix(bytes.find('\n') + 1);
  return bytes;
}

/// LRAT numbers its first clause after the formula's last. The smaller bound lets a proof of
/// another formula be refused for its real fault.
uint64_t highest_excluded_id(CheckedSize size) { return std::min(size.variables, size.clauses); }

/// Consumes a binary number as it is coded, 2|x| + sign. The end of the bytes reads as 0.
uint64_t take_code(std::string_view& bytes) {
  uint64_t code = 0;
  for (unsigned shift = 0; !bytes.empty(); shift += 7) {
    const auto byte = static_cast<unsigned char>(bytes[0]);
    bytes.remove_prefix(1);
    if (shift < 64) code |= uint64_t{byte & 127U} << shift;
    if (byte < 128) return code;
  }
  return 0;
}

/// Consumes numbers through a zero, and returns how many came before it.
size_t skip_list(std::string_view& bytes) {
  size_t count = 0;
  while (take_code(bytes) != 0) ++count;
  return count;
}

}  // namespace

/// It starts with 'a' or 'd', perhaps after lines of output, and has bytes that no text has, such
/// as the zero that ends each step.
bool is_binary_proof(std::string_view start) {
  start = after_output_lines(start);
  return (start.starts_with('a') || start.starts_with('d')) &&
         std::ranges::any_of(start, [](unsigned char byte) { return byte < '\a'; });
}

/// Reads it as LRAT until that fails, or until a list of hints starts as no DRAT step could.
bool is_binary_lrat(std::string_view start, bool whole, CheckedSize size) {
  start = after_output_lines(start);
  bool deletes_beyond_the_variables = false;
  while (!start.empty()) {
    const char kind = start[0];
    start.remove_prefix(1);
    if (kind == 'd') {
      for (uint64_t code = take_code(start); code != 0; code = take_code(start)) {
        if (code % 2 != 0) return false;
        deletes_beyond_the_variables |= code / 2 > size.variables;
      }
      continue;
    }
    const uint64_t id = take_code(start);
    if (kind != 'a' || id % 2 != 0 || id / 2 <= highest_excluded_id(size)) return false;
    const bool empty_clause = skip_list(start) == 0;
    if (start.empty()) break;
    const char first = start[0];
    if (first != 'a' && first != 'd' && !starts_output_line(first)) return true;
    skip_list(start);
    // As DRAT, this would end with a deletion or a line of output, and never add the empty clause.
    if (whole && empty_clause && first % 2 == 0 && after_output_lines(start).empty()) return true;
  }
  // Some proofs begin by deleting all the clauses that they do not need.
  return !whole && deletes_beyond_the_variables;
}

bool is_text_lrat(const std::deque<std::string>& words, CheckedSize size) {
  const auto id = words.size() < 2 ? std::nullopt : parse_number<uint64_t>(words[0]);
  if (!id) return false;
  return words[1] == "d" || (*id > highest_excluded_id(size) && words.back() == "0" &&
                             std::ranges::count(words, "0") == 2);
}

}  // namespace posse
