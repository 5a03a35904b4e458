// Whether a file is a proof at all. Proofs have no header, and a wrong yes costs the user that
// file.

#include "driver/output_kind.hpp"

#include <utility>

#include "base/text.hpp"
#include "cnf/decompress.hpp"
#include "cnf/text_scanner.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

/// No file of another kind passes for so many steps, and the rest is not read.
constexpr int kConvincingSteps = 100;

/// An addition is one list of numbers in DRAT. In LRAT it begins with its id, and hints follow.
enum class ProofSystem { Drat, Lrat };

struct BinaryList {
  size_t numbers = 0;
  bool is_closed = false;
  /// Whether it has a byte that text, such as a list of names, has not.
  bool has_control = false;
};

BinaryList take_binary_list(TextScanner& bytes) {
  BinaryList list;
  for (int byte = bytes.peek(); byte != TextScanner::kEnd && !list.is_closed;) {
    bytes.advance();
    list.is_closed = byte == 0;
    list.numbers += byte > 0 && byte < 128 ? 1 : 0;
    list.has_control = list.has_control || (byte > 0 && byte < ' ' && byte != '\n' && byte != '\t');
    byte = bytes.peek();
  }
  return list;
}

bool is_binary_proof_in(const std::string& path, ProofSystem system) {
  TextScanner bytes(decompressed(open_file(path)), path, {.raw = true});
  const size_t numbers_of_empty_clause = system == ProofSystem::Lrat ? 1 : 0;
  bool has_control = false;
  bool refutes = false;
  for (int steps = 0; bytes.peek() != TextScanner::kEnd; ++steps) {
    if (steps >= kConvincingSteps && has_control) return true;
    const bool adds = bytes.peek() == 'a';
    if (!adds && bytes.peek() != 'd') return false;
    bytes.advance();
    BinaryList list = take_binary_list(bytes);
    refutes = refutes || (adds && list.numbers == numbers_of_empty_clause);
    if (adds && system == ProofSystem::Lrat) list = take_binary_list(bytes);
    if (!list.is_closed) return false;
    has_control = has_control || list.has_control;
  }
  return refutes;
}

enum class TextStep { None, Deletion, Addition, EmptyClause };

/// It reads to the end of the line.
TextStep take_text_step(TextScanner& text, ProofSystem system) {
  const bool is_lrat = system == ProofSystem::Lrat;
  if (is_lrat && parse_number<uint64_t>(text.word()).value_or(0) == 0) return TextStep::None;
  std::string word = text.word();
  const bool deletes = word == "d";
  if (deletes) word = text.word();
  const auto take_list = [&]() -> std::optional<size_t> {
    for (size_t count = 0; parse_number<int64_t>(word); ++count) {
      if (std::exchange(word, text.word()) == "0") return count;
    }
    return std::nullopt;
  };
  const std::optional<size_t> literals = take_list();
  const std::optional<size_t> hints = is_lrat && !deletes ? take_list() : 1;
  if (!literals || !hints || !word.empty()) return TextStep::None;
  if (deletes) return TextStep::Deletion;
  return *literals == 0 && *hints > 0 ? TextStep::EmptyClause : TextStep::Addition;
}

bool is_text_proof_in(const std::string& path, ProofSystem system, bool may_be_formula) {
  TextScanner text(open_file(path), path);
  TextStep last = TextStep::None;
  bool deletes = false;
  for (uint64_t steps = 0; text.peek() != TextScanner::kEnd; text.skip_line(), ++steps) {
    if (deletes && steps >= kConvincingSteps) return true;
    last = take_text_step(text, system);
    if (last == TextStep::None) return false;
    deletes = deletes || last == TextStep::Deletion;
  }
  return deletes || (last == TextStep::EmptyClause && !may_be_formula);
}

}  // namespace

bool holds_proof(const std::string& path, bool may_be_formula) {
  const auto passes = [](const auto& test) {
    try {
      return test(ProofSystem::Drat) || test(ProofSystem::Lrat);
    } catch (const UserError&) {
      return false;
    } catch (const ReadError&) {
      return false;
    }
  };
  return passes([&](ProofSystem system) { return is_binary_proof_in(path, system); }) ||
         passes([&](ProofSystem system) { return is_text_proof_in(path, system, may_be_formula); });
}

}  // namespace posse
