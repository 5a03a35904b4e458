#include "cnf/text_scanner.hpp"

#include <fmt/format.h>

#include "cnf/byte_order_mark.hpp"
#include "cnf/decompress.hpp"
#include "cnf/file_kind.hpp"
#include "posse/error.hpp"

namespace posse {

TextScanner::TextScanner(std::unique_ptr<ByteSource> source, std::string name, ScanOptions options)
    : source_(std::move(source)), name_(std::move(name)), options_(options) {
  if (options.raw) return;
  try {
    if (!options.unpacked) source_ = decompressed(std::move(source_));
    recoded_ = decode_by_mark(source_);
  } catch (const ReadError& error) {
    fail(error.cause);
  }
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
  start_.append(next_, std::min(count, kTellingBytes - start_.size()));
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
