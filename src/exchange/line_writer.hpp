#pragma once

#include <fmt/compile.h>

#include <cstring>
#include <functional>

#include "exchange/checkpoint.hpp"

namespace posse {

/// Writes the lines of a checkpoint, which may be hundreds of millions, through one small buffer.
class LineWriter {
 public:
  explicit LineWriter(const std::function<void(std::string_view)>& sink) : sink_(sink) {}

  /// A Clause among the `words` stands for its literals and a 0.
  template <class... Words>
  void line(std::string_view key, const Words&... words) {
    append(key);
    (put(words), ...);
    *next_++ = '\n';
  }

  /// Hands over what is left, and returns the checksum of all.
  uint32_t flush() {
    const std::string_view text(buffer_.data(), std::exchange(next_, buffer_.data()));
    sink_(text);
    return crc_ = crc_of(text, crc_);
  }

 private:
  static constexpr size_t kPieceBytes = size_t{1} << 18;
  /// For a space, a number and the end of the line.
  static constexpr size_t kSpareBytes = 32;

  void make_room() {
    if (next_ >= buffer_.data() + kPieceBytes) flush();
  }
  void append(std::string_view text) {
    while (!text.empty()) {
      make_room();
      const size_t count = text.copy(next_, kSpareBytes - 1);
      next_ += count;
      text.remove_prefix(count);
    }
  }
  void put(std::string_view word) {
    append(" ");
    append(word);
  }
  template <class Number>
  requires std::is_arithmetic_v<Number>
  void put(Number number) {
    make_room();
    *next_++ = ' ';
    next_ = fmt::format_to(next_, FMT_COMPILE("{}"), number);
  }
  void put(Clause clause) {
    for (const Lit lit : clause) {
      make_room();
      // A branch on the sign could not be predicted, and would take half the time.
      char* const digits = next_ + (lit.positive() ? 1 : 2);
      std::memcpy(next_, " -", 2);
      next_ = fmt::format_to(digits, FMT_COMPILE("{}"), lit.var() + 1);
    }
    append(" 0");
  }

  const std::function<void(std::string_view)>& sink_;
  std::vector<char> buffer_ = std::vector<char>(kPieceBytes + kSpareBytes);
  char* next_ = buffer_.data();
  uint32_t crc_ = 0;
};

}  // namespace posse
