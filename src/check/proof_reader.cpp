#include "check/proof_reader.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "cnf/decompress.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

constexpr uint64_t kHighestVariable = INT32_MAX;

/// Text never starts with 'a', and has no zero byte, which ends each binary step.
TextScanner open_proof(std::unique_ptr<ByteSource> source, const std::string& name, bool& binary) {
  constexpr size_t kLooked = size_t{1} << 16;
  try {
    source = decompressed(std::move(source));
    const std::string start = peek_prefix(source, kLooked);
    const bool utf16 = start.size() > 3 && start[1] == 0 && start[2] == ' ' && start[3] == 0;
    binary = start.starts_with('a') ||
             (start.starts_with('d') && start.find('\0') != std::string::npos && !utf16);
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
  if (!binary_) text_.fail(message);
  throw UserError(fmt::format("{}: step {}: {}", name_, steps_, message));
}

Lit ProofReader::literal(uint64_t number, bool negative) const {
  if (number == 0 || number > kHighestVariable) fail("a literal is out of range");
  return {static_cast<Var>(number - 1), !negative};
}

bool ProofReader::next_binary(ProofStep& step) {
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

bool ProofReader::next_text(ProofStep& step) {
  for (;;) {
    const bool begun = step.deletion || !step.clause.empty();
    const std::string word = text_.word();
    if (word.empty() && text_.peek() == TextScanner::kEnd) {
      if (begun) fail("the proof is cut short");
      return false;
    }
    if (word.empty() || (!begun && word[0] == 'c')) {
      text_.skip_line();
    } else if (!begun && word == "d") {
      step.deletion = true;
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
