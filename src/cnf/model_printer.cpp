#include "cnf/model_printer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <charconv>
#include <cstring>
#include <string>

namespace posse {
namespace {

constexpr size_t kMostTabled = 4096;
constexpr size_t kGroup = 4;
constexpr size_t kForms = size_t{1} << kGroup;
constexpr size_t kLineWidth = 76;
constexpr size_t kPieceBytes = size_t{1} << 16;

/// Writes the literals of ascending variables, which mostly differ in their last digit alone.
class LiteralWriter {
 public:
  /// Returns the length of the variable's negative literal, with the space before it.
  size_t turn_to(Var var) {
    const Var number = var + 1;
    if (number / 10 != tens_) {
      tens_ = number / 10;
      length_ = std::to_chars(digits_.begin(), digits_.end(), tens_).ptr - digits_.begin();
    }
    last_digit_ = static_cast<char>('0' + number % 10);
    return length_ + 3;
  }

  /// It may also overwrite a few bytes after the end that it returns.
  char* write(char* next, bool value) const {
    *next++ = ' ';
    *next = '-';
    next += value ? 0 : 1;
    std::memcpy(next, digits_.data(), digits_.size());
    next += length_;
    *next++ = last_digit_;
    return next;
  }

 private:
  Var tens_ = 0;
  std::array<char, 16> digits_{};
  size_t length_ = 0;
  char last_digit_ = 0;
};

}  // namespace

ModelPrinter::ModelPrinter(Columns columns)
    : columns_(std::move(columns)), tabled_(std::min(columns_.stored.size(), kMostTabled)) {
  size_t longest = 0;
  for (size_t first = 0; first < tabled_; first += kGroup) {
    bool breaks = false;
    // The form without a true variable is the longest, so it decides where the line ends.
    for (size_t form = 0; form < kForms; ++form) {
      std::string words;
      for (size_t i = 0; i < kGroup && first + i < tabled_; ++i)
        words += fmt::format(" {}", Lit(columns_.stored[first + i], (form >> i & 1) != 0).dimacs());
      if (form == 0) {
        breaks = last_line_ + words.size() > kLineWidth;
        last_line_ = (breaks ? 1 : last_line_) + words.size();
        longest += words.size() + 2;
      }
      if (breaks) words = fmt::format("\nv{}", words);
      Text& text = texts_.emplace_back();
      text.length = static_cast<uint8_t>(words.copy(text.letters.data(), text.letters.size()));
    }
  }
  buffer_.resize(kPieceBytes + longest + 2 * (kLineWidth + sizeof(Text)));
}

char* ModelPrinter::print_rest(PackedModel model, char* next, const Sink& sink) {
  char* const begin = buffer_.data();
  const std::span<const Var> stored = columns_.stored;
  std::span<const Var> true_constants = columns_.true_constants;
  const size_t size = columns_.size();
  Var constant = columns_.first_constant();
  size_t line = last_line_;
  LiteralWriter writer;
  for (size_t column = tabled_; column < size; ++column) {
    const bool is_stored = column < stored.size();
    const Var var = is_stored ? stored[column] : constant++;
    bool value = is_stored && value_in(model, static_cast<Var>(column));
    if (!true_constants.empty() && true_constants.front() == var) {
      value = true;
      true_constants = true_constants.subspan(1);
    }
    const size_t width = writer.turn_to(var);
    if (line + width > kLineWidth) {
      *next++ = '\n';
      if (next >= begin + kPieceBytes && !sink({begin, std::exchange(next, begin)})) return nullptr;
      *next++ = 'v';
      line = 1;
    }
    line += width;
    next = writer.write(next, value);
  }
  return next;
}

void ModelPrinter::print(const PackedModels& models, const Sink& sink) {
  assert(models.empty() || models.variables == columns_.stored.size());
  // In locals, since a store of characters could change any member.
  const size_t tabled = tabled_;
  const bool has_rest = columns_.size() > tabled;
  const size_t count = models.size();
  char* next = buffer_.data();
  for (size_t index = 0; index < count; ++index) {
    const PackedModel values = models[index];
    *next++ = 'v';
    const Text* forms = texts_.data();
    for (size_t first = 0; first < tabled; first += kGroup, forms += kForms) {
      const Text& text = forms[values[first / 64] >> (first % 64) & (kForms - 1)];
      const size_t length = text.length;
      std::memcpy(next, &text, sizeof text);
      next += length;
    }
    if (has_rest) next = print_rest(values, next, sink);
    if (next == nullptr) return;
    next = std::ranges::copy(std::string_view(" 0\n"), next).out;
    if (next < buffer_.data() + kPieceBytes && index + 1 < count) continue;
    if (!sink({buffer_.data(), next})) return;
    next = buffer_.data();
  }
}

}  // namespace posse
