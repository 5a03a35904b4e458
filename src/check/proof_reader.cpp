#include "check/proof_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "cnf/decompress.hpp"
#include "cnf/words.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

constexpr uint64_t kHighestVariable = INT32_MAX;

/// The lines of the competition's output format.
bool starts_output_line(int c) { return c == 'c' || c == 'o' || c == 's' || c == 'v'; }

/// A binary proof starts with 'a' or 'd', perhaps after such lines, and has bytes that no
/// text has, such as the zero that ends each step.
bool is_binary(std::string_view start) {
  const bool utf16 = start.size() > 3 && start[1] == 0 && start[3] == 0 && start[2] >= ' ';
  while (start.find('\n') != std::string_view::npos && starts_output_line(start[0]))
    start.remove_prefix(start.find('\n') + 1);
  return !utf16 && (start.starts_with('a') || start.starts_with('d')) &&
         std::ranges::any_of(start, [](unsigned char byte) { return byte < '\a'; });
}

bool starts_like_a_number(std::string_view word) {
  if (word.starts_with('-') || word.starts_with('+')) word.remove_prefix(1);
  return !word.empty() && is_digit(word[0]);
}

/// A comment, another line of that format, or the header of a RUP proof.
bool is_usual_remark(std::string_view word) {
  return word[0] == 'c' || (word.size() == 1 && starts_output_line(word[0])) ||
         word.starts_with("%RUP");
}

TextScanner open_proof(std::unique_ptr<ByteSource> source, const std::string& name, bool& binary) {
  constexpr size_t kLooked = size_t{1} << 16;
  try {
    source = decompressed(std::move(source));
    binary = is_binary(peek_prefix(source, kLooked));
  } catch (const ReadError& error) {
    throw UserError(name + ": " + error.cause);
  }
  return {std::move(source), name, {.most_bytes = UINT64_MAX, .raw = binary}};
}

}  // namespace

ProofReader::ProofReader(std::unique_ptr<ByteSource> source, const std::string& name)
    : name_(name), text_(open_proof(std::move(source), name, binary_)) {}

bool ProofReader::next(ProofStep& step) {
  step.deletion = false;
  step.clause.clear();
  ++steps_;
  return binary_ ? next_binary(step) : next_text(step);
}

void ProofReader::fail(std::string_view message) const {
  if (!binary_) text_.fail(std::string(message) + skipped_);
  throw UserError(fmt::format("{}: step {}: {}", name_, steps_, message));
}

Lit ProofReader::literal(uint64_t number, bool negative) const {
  if (number == 0 || number > kHighestVariable) fail("a literal is out of range");
  return {static_cast<Var>(number - 1), !negative};
}

bool ProofReader::next_binary(ProofStep& step) {
  while (starts_output_line(text_.peek())) text_.skip_line();
  const int kind = text_.peek();
  if (kind == TextScanner::kEnd) return false;
  if (kind != 'a' && kind != 'd') fail("a binary step starts with neither 'a' nor 'd'");
  text_.advance();
  step.deletion = kind == 'd';
  for (;;) {
    uint64_t code = 0;
    for (int shift = 0, byte = 128; byte > 127; shift += 7) {
      byte = text_.peek();
      if (byte == TextScanner::kEnd) fail("the proof is cut short");
      if (shift > 28) fail("a literal is out of range");
      text_.advance();
      code |= static_cast<uint64_t>(byte & 127) << shift;
    }
    if (code == 0) return true;
    step.clause.push_back(literal(code / 2, code % 2 != 0));
  }
}

void ProofReader::skip_remark(std::string_view word) {
  if (skipped_.empty() && !is_usual_remark(word)) {
    skipped_ =
        fmt::format(" (line {} was skipped: {} starts no step)", text_.line(), in_quotes(word));
  }
  text_.skip_line();
}

bool ProofReader::next_text(ProofStep& step) {
  for (;;) {
    const bool begun = step.deletion || !step.clause.empty();
    const std::string word = text_.word();
    if (word.empty() && text_.peek() == TextScanner::kEnd) {
      if (begun) fail("the proof is cut short");
      return false;
    }
    if (word.empty()) {
      text_.skip_line();
    } else if (!begun && word == "d") {
      step.deletion = true;
    } else if (!begun && !starts_like_a_number(word)) {
      skip_remark(word);
    } else if (word == "0") {
      return true;
    } else {
      const bool negative = word[0] == '-';
      const auto number = parse_number<uint64_t>(std::string_view(word).substr(negative ? 1 : 0));
      if (!number) fail("expected a literal, found " + in_quotes(word));
      step.clause.push_back(literal(*number, negative));
    }
  }
}

}  // namespace posse
