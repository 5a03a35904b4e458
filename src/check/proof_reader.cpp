#include "check/proof_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "base/text.hpp"
#include "cnf/decompress.hpp"
#include "cnf/words.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

constexpr int64_t kHighestVariable = INT32_MAX;
/// The numbers that a step may have in the proof of even the smallest formula.
constexpr uint64_t kLongStep = uint64_t{1} << 20;
/// Less than for a formula: each byte of a proof costs more to check, and none repeats itself much.
constexpr uint64_t kFreelyUnpackedProof = uint64_t{8} << 20;
constexpr const char* kLiteral = "a literal";
constexpr const char* kClauseNumber = "a clause number";

/// The lines of the competition's output format.
bool starts_output_line(int c) { return c == 'c' || c == 'o' || c == 's' || c == 'v'; }

bool starts_like_a_number(std::string_view word) {
  if (word.starts_with('-') || word.starts_with('+')) word.remove_prefix(1);
  return !word.empty() && is_digit(word[0]);
}

/// A comment, another line of the competition's format, or the header of a RUP proof.
bool is_usual_remark(std::string_view word) {
  return word[0] == 'c' || (word.size() == 1 && starts_output_line(word[0])) ||
         word.starts_with("%RUP");
}

// These tell the four kinds of proof apart by their start, since none has a header. A wrong guess
// cannot make a false proof pass: the steps are then checked as what they were taken for.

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

/// It starts with 'a' or 'd', perhaps after lines of output, and has bytes that no text has, such
/// as the zero that ends each step.
bool is_binary_proof(std::string_view start) {
  start = after_output_lines(start);
  return (start.starts_with('a') || start.starts_with('d')) &&
         std::ranges::any_of(start, [](unsigned char byte) { return byte < '\a'; });
}

/// Reads it as LRAT until that fails, or until a list of hints starts as no DRAT step could.
/// `whole` says whether the proof ends with `start`.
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

/// Takes the words of the first line that has a step, up to the word after its second zero.
bool is_text_lrat(const std::deque<std::string>& words, CheckedSize size) {
  const auto id = words.size() < 2 ? std::nullopt : parse_number<uint64_t>(words[0]);
  if (!id) return false;
  return words[1] == "d" || (*id > highest_excluded_id(size) && words.back() == "0" &&
                             std::ranges::count(words, "0") == 2);
}

}  // namespace

ProofReader::ProofReader(std::unique_ptr<ByteSource> source, const std::string& name,
                         CheckedSize size)
    : name_(name),
      text_(open(std::move(source), size)),
      longest_step_(kLongStep + 2 * (size.variables + size.clauses)) {
  if (binary_) return;
  int zeros = 0;
  std::deque<std::string> words;
  for (std::string word = first_word(); !word.empty(); word = text_.word()) {
    words.push_back(word);
    check_length(words.size());
    if (zeros == 2 || (word == "d" && words.size() == 2)) break;
    zeros += word == "0" ? 1 : 0;
  }
  lrat_ = is_text_lrat(words, size);
  ahead_ = std::move(words);
}

TextScanner ProofReader::open(std::unique_ptr<ByteSource> source, CheckedSize size) {
  constexpr size_t kLooked = size_t{1} << 18;
  try {
    source = decompressed(std::move(source), kFreelyUnpackedProof);
    const std::string start = peek_prefix(source, kLooked);
    binary_ = is_binary_proof(start);
    lrat_ = binary_ && is_binary_lrat(start, start.size() < kLooked, size);
  } catch (const ReadError& error) {
    throw UserError(name_ + ": " + error.cause);
  }
  return {std::move(source), name_, {.most_bytes = UINT64_MAX, .raw = binary_, .unpacked = true}};
}

bool ProofReader::next(ProofStep& step) {
  step.clause.clear();
  step.ids.clear();
  ++steps_;
  if (!(binary_ ? next_binary(step) : next_text(step))) return false;
  longest_step_ += step.deletion ? 0 : 2;
  if (!lrat_) return true;
  if (!step.deletion && step.id <= 0) fail("a clause number must be positive");
  for (;;) {
    const int64_t id = binary_ ? binary_number(kClauseNumber) : text_number(kClauseNumber);
    if (id == 0) return true;
    if (id < 0 && step.deletion) fail("a clause number must be positive");
    step.ids.push_back(id);
    check_length(step.ids.size());
  }
}

void ProofReader::fail(std::string_view message) const {
  if (!binary_) text_.fail(std::string(message) + skipped_);
  throw UserError(fmt::format("{}: step {}: {}", name_, steps_, message));
}

void ProofReader::check_length(size_t numbers) const {
  if (numbers <= longest_step_) return;
  fail(fmt::format(
      "this step has more than {} numbers, far more than there are variables and clauses",
      longest_step_));
}

void ProofReader::add_literal(ProofStep& step, int64_t number) const {
  if (std::abs(number) > kHighestVariable) fail("a literal is out of range");
  step.clause.push_back(Lit::from_dimacs(static_cast<int>(number)));
  check_length(step.clause.size());
}

/// Up to the end of its literals.
bool ProofReader::next_binary(ProofStep& step) {
  while (starts_output_line(text_.peek())) text_.skip_line();
  const int kind = text_.peek();
  if (kind == TextScanner::kEnd) return false;
  if (kind != 'a' && kind != 'd') fail("a binary step starts with neither 'a' nor 'd'");
  text_.advance();
  step.deletion = kind == 'd';
  if (lrat_ && step.deletion) return true;
  if (lrat_) step.id = binary_number(kClauseNumber);
  while (const int64_t number = binary_number(kLiteral)) add_literal(step, number);
  return true;
}

int64_t ProofReader::binary_number(const char* what) {
  constexpr int kLastShift = 56;
  uint64_t code = 0;
  for (int shift = 0, byte = 128; byte > 127; shift += 7) {
    byte = text_.peek();
    if (byte == TextScanner::kEnd) fail("the proof is cut short");
    if (shift > kLastShift) fail(std::string(what) + " is out of range");
    text_.advance();
    code |= static_cast<uint64_t>(byte & 127) << shift;
  }
  if (code == 1) fail(std::string(what) + " is out of range");
  const auto size = static_cast<int64_t>(code / 2);
  return code % 2 != 0 ? -size : size;
}

void ProofReader::skip_remark(std::string_view word) {
  if (skipped_.empty() && !is_usual_remark(word)) {
    skipped_ =
        fmt::format(" (line {} was skipped: {} starts no step)", text_.line(), in_quotes(word));
  }
  ahead_.clear();
  text_.skip_line();
}

std::string ProofReader::first_word() {
  for (;;) {
    std::string word = ahead_.empty() ? text_.word() : next_word();
    if (word.empty() && text_.peek() == TextScanner::kEnd) return word;
    if (word == "d" || starts_like_a_number(word)) return word;
    if (word.empty())
      text_.skip_line();
    else
      skip_remark(word);
  }
}

std::string ProofReader::next_word() {
  if (!ahead_.empty()) {
    std::string word = std::move(ahead_.front());
    ahead_.pop_front();
    return word;
  }
  for (;; text_.skip_line()) {
    if (std::string word = text_.word(); !word.empty()) return word;
    if (text_.peek() == TextScanner::kEnd) fail("the proof is cut short");
  }
}

int64_t ProofReader::number_in(std::string_view word, const char* what) const {
  if (word == "0") return 0;
  const bool negative = word[0] == '-';
  const auto size = parse_number<uint64_t>(word.substr(negative ? 1 : 0));
  if (!size) fail(fmt::format("expected {}, found {}", what, in_quotes(word)));
  if (*size == 0 || *size > INT64_MAX) fail(std::string(what) + " is out of range");
  return negative ? -static_cast<int64_t>(*size) : static_cast<int64_t>(*size);
}

int64_t ProofReader::text_number(const char* what) {
  // Nearly every number lies whole in the buffer, between two spaces.
  if (const std::string_view bytes = text_.buffered(); ahead_.empty() && bytes.starts_with(' ')) {
    int64_t number = 0;
    const auto [end, error] = std::from_chars(bytes.begin() + 1, bytes.end(), number);
    if (error == std::errc() && end != bytes.end() && *end == ' ' && number != 0 &&
        number != INT64_MIN) {
      text_.consume(static_cast<size_t>(end - bytes.begin()));
      return number;
    }
  }
  return number_in(next_word(), what);
}

/// Up to the end of its literals.
bool ProofReader::next_text(ProofStep& step) {
  std::string word = first_word();
  if (word.empty()) return false;
  if (lrat_) {
    step.id = number_in(word, kClauseNumber);
    word = next_word();
  }
  step.deletion = word == "d";
  if (lrat_ && step.deletion) return true;
  for (int64_t number = step.deletion ? text_number(kLiteral) : number_in(word, kLiteral);
       number != 0; number = text_number(kLiteral))
    add_literal(step, number);
  return true;
}

}  // namespace posse
