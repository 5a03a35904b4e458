#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "cnf/byte_source.hpp"

namespace posse {

struct ScanOptions {
  /// Decompressed bytes after which a file is refused.
  uint64_t most_bytes = uint64_t{64} << 30;
  /// For binary data: the bytes are taken as they are.
  bool raw = false;
  /// For a source that has been through `decompressed`. Twice would square its limit.
  bool unpacked = false;
};

/// Reads text as words and lines. It is the one place that undoes compression, the encodings
/// that a byte-order mark names, and the three kinds of line end.
class TextScanner {
 public:
  static constexpr int kEnd = -1;

  TextScanner(std::unique_ptr<ByteSource> source, std::string name, ScanOptions options = {});

  int peek() { return next_ != end_ || refill() ? static_cast<unsigned char>(*next_) : kEnd; }
  void advance() { ++next_; }

  static bool is_blank(int c) { return c == ' ' || c == '\t' || c == '\v' || c == '\f'; }
  static bool ends_line(int c) { return c == '\n' || c == '\r' || c == kEnd; }

  /// Skips to the next word or line end, and returns its first character.
  int skip_blanks() {
    int c = peek();
    for (; is_blank(c); c = peek()) advance();
    return c;
  }
  /// Moves to the start of the next line.
  void skip_line();
  /// Consumes the next word of this line; empty at its end. Only its start is kept if it is long.
  std::string word();

  /// The bytes at hand, for callers that parse a common case in bulk and then `consume` it.
  std::string_view buffered() const { return {next_, static_cast<size_t>(end_ - next_)}; }
  void consume(size_t count) { next_ += count; }

  uint64_t line() const { return line_; }
  /// Whether the last line ended in a CR without an LF, and whether any has ended in an LF.
  bool after_lone_return() const { return after_lone_return_; }
  bool saw_line_feed() const { return saw_line_feed_; }
  /// Whether the text had a byte-order mark.
  bool recoded() const { return recoded_; }
  /// The first few kilobytes, as far as they have been read, to tell what kind of file this is.
  std::string_view start() const { return start_; }
  /// "NAME:LINE: message"
  std::string locate(uint64_t line, std::string_view message) const;
  [[noreturn]] void fail(std::string_view message) const;

 private:
  bool refill();

  std::unique_ptr<ByteSource> source_;
  std::string name_;
  ScanOptions options_;
  std::vector<char> buffer_ = std::vector<char>(size_t{1} << 16);
  std::string start_;
  const char* next_ = nullptr;
  const char* end_ = nullptr;
  uint64_t bytes_ = 0;
  uint64_t line_ = 1;
  bool recoded_ = false;
  bool after_lone_return_ = false;
  bool saw_line_feed_ = false;
};

/// `word` in quotes, with bytes that a terminal would not show written as \xNN.
std::string in_quotes(std::string_view word);

/// For a message: what `TextScanner::word` has found.
inline std::string word_or_line_end(std::string_view word) {
  return word.empty() ? "the end of the line" : in_quotes(word);
}

}  // namespace posse
