#include "cnf/text_scanner.hpp"

#include <fmt/format.h>

#include "cnf/decompress.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

/// Narrows UTF-16 to ASCII. Other characters, which only comments may hold, become '?'.
class Utf16Source final : public ByteSource {
 public:
  Utf16Source(std::unique_ptr<ByteSource> source, bool big_endian)
      : source_(std::move(source)), low_(big_endian ? 1 : 0) {}

  size_t read(std::span<char> buffer) override {
    wide_.resize(2 * buffer.size());
    size_t count = source_->read(wide_);
    if (count % 2 != 0 && source_->read(std::span(wide_).subspan(count++, 1)) == 0) {
      throw ReadError{"the UTF-16 text ends in the middle of a character"};
    }
    for (size_t i = 0; i < count; i += 2) {
      const char low = wide_[i + low_];
      const bool ascii = wide_[i + 1 - low_] == 0 && static_cast<unsigned char>(low) < 128;
      buffer[i / 2] = ascii ? low : '?';
    }
    return count / 2;
  }

 private:
  std::unique_ptr<ByteSource> source_;
  size_t low_;
  std::vector<char> wide_;
};

}  // namespace

TextScanner::TextScanner(std::unique_ptr<ByteSource> source, std::string name, ScanOptions options)
    : name_(std::move(name)), options_(options) {
  source_ = std::move(source);
  if (options.raw) return;
  try {
    source_ = decompressed(std::move(source_));
    detect_encoding();
  } catch (const ReadError& error) {
    fail(error.cause);
  }
}

void TextScanner::detect_encoding() {
  using std::string_view_literals::operator""sv;
  const std::string start = peek_prefix(source_, 4);
  if (start == "\xff\xfe\0\0"sv || start == "\0\0\xfe\xff"sv) {
    fail("this is UTF-32 text: save it as ASCII or UTF-8");
  }
  const bool little_mark = start.starts_with("\xff\xfe");
  const bool big_mark = start.starts_with("\xfe\xff");
  const auto zeros_at = [&](size_t i) {
    return start.size() == 4 && start[i] == 0 && start[i + 2] == 0 && start[1 - i] != 0;
  };
  size_t mark = start.starts_with("\xef\xbb\xbf") ? 3 : 0;
  recoded_ = mark > 0;
  if (little_mark || big_mark || zeros_at(0) || zeros_at(1)) {
    source_ = std::make_unique<Utf16Source>(std::move(source_), big_mark || zeros_at(0));
    mark = little_mark || big_mark ? 1 : 0;
    recoded_ = true;
  }
  for (; mark > 0 && peek() != kEnd; --mark) advance();
}

bool TextScanner::refill() {
  if (!source_) return false;

  size_t count = 0;
  try {
    count = source_->read(buffer_);
  } catch (const ReadError& error) {
    fail(error.cause);
  }
  bytes_ += count;
  if (bytes_ > options_.most_bytes)
    fail(fmt::format("the text exceeds the limit of {} GiB", options_.most_bytes >> 30));
  next_ = buffer_.data();
  end_ = next_ + count;
  if (count == 0) source_.reset();
  return count > 0;
}

void TextScanner::skip_line() {
  int c = peek();
  for (; !ends_line(c); c = peek()) advance();
  if (c == kEnd) return;
  advance();
  after_lone_return_ = c == '\r' && peek() != '\n';
  if (c == '\r' && !after_lone_return_) advance();
  saw_line_feed_ |= !after_lone_return_;
  ++line_;
}

std::string TextScanner::word() {
  constexpr size_t kLongest = 40;
  std::string text;
  for (int c = skip_blanks(); !is_blank(c) && !ends_line(c); c = peek()) {
    if (text.size() < kLongest)
      text.push_back(static_cast<char>(c));
    else if (text.size() == kLongest)
      text += "...";
    advance();
  }
  return text;
}

std::string TextScanner::locate(uint64_t line, std::string_view message) const {
  return fmt::format("{}:{}: {}", name_, line, message);
}

void TextScanner::fail(std::string_view message) const { throw UserError(locate(line_, message)); }

std::string in_quotes(std::string_view word) {
  std::string text = "'";
  for (const char c : word) {
    const auto byte = static_cast<unsigned char>(c);
    text += byte >= 32 && byte < 127 ? std::string(1, c) : fmt::format("\\x{:02x}", byte);
  }
  return text + "'";
}

}  // namespace posse
