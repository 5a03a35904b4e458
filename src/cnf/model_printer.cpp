#include "cnf/model_printer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <string>

namespace posse {
namespace {

constexpr size_t kMostGrouped = 4096;
constexpr size_t kLineWidth = 76;
constexpr size_t kPieceBytes = size_t{1} << 16;

}  // namespace

ModelPrinter::ModelPrinter(std::vector<Var> shown)
    : shown_(std::move(shown)),
      is_prefix_(shown_.empty() || shown_.back() + 1 == shown_.size()),
      group_(shown_.size() <= kMostGrouped ? 4 : 1),
      gathered_(shown_.size() / 64 + 1) {
  size_t column = 1;
  size_t longest_model = 0;
  for (size_t first = 0; first < shown_.size(); first += group_) {
    bool breaks = false;
    // The form without a true variable is the longest, so it decides where the line ends.
    for (size_t form = 0; form < size_t{1} << group_; ++form) {
      std::string words;
      for (size_t i = 0; i < group_ && first + i < shown_.size(); ++i)
        words += fmt::format(" {}", Lit(shown_[first + i], (form >> i & 1) != 0).dimacs());
      if (form == 0) {
        breaks = column + words.size() > kLineWidth;
        column = (breaks ? 1 : column) + words.size();
        longest_model += words.size() + 2;
      }
      if (breaks) words = fmt::format("\nv{}", words);
      Text& text = texts_.emplace_back();
      text.length = static_cast<uint8_t>(words.copy(text.letters.data(), text.letters.size()));
    }
  }
  buffer_.resize(kPieceBytes + longest_model + 2 * sizeof(Text));
}

PackedModel ModelPrinter::gather(PackedModel model) {
  for (size_t first = 0; first < shown_.size(); first += 64) {
    uint64_t word = 0;
    for (size_t i = std::min(first + 64, shown_.size()); i-- > first;)
      word = 2 * word + (value_in(model, shown_[i]) ? 1 : 0);
    gathered_[first / 64] = word;
  }
  return gathered_;
}

void ModelPrinter::print(const PackedModels& models,
                         const std::function<void(std::string_view)>& sink) {
  // In locals, since a store of characters could change any member.
  const size_t group = group_;
  const size_t variables = shown_.size();
  const size_t form_count = size_t{1} << group;
  const size_t count = models.size();
  char* next = buffer_.data();
  for (size_t index = 0; index < count; ++index) {
    const PackedModel values = is_prefix_ ? models[index] : gather(models[index]);
    *next++ = 'v';
    const Text* forms = texts_.data();
    for (size_t first = 0; first < variables; first += group, forms += form_count) {
      const Text& text = forms[values[first / 64] >> (first % 64) & (form_count - 1)];
      const size_t length = text.length;
      std::memcpy(next, &text, sizeof text);
      next += length;
    }
    next = std::ranges::copy(std::string_view(" 0\n"), next).out;
    if (next < buffer_.data() + kPieceBytes && index + 1 < count) continue;
    sink({buffer_.data(), next});
    next = buffer_.data();
  }
}

}  // namespace posse
