#include "cnf/byte_order_mark.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <cerrno>
#include <cstdint>

#include "cnf/codec_stream.hpp"

namespace posse {
namespace {

using std::string_view_literals::operator""sv;

struct Mark {
  std::string_view bytes;
  /// For iconv; null if the text needs no decoding.
  const char* encoding;
};

constexpr size_t kLongestMark = 4;
/// The first starts with the third.
constexpr std::array<Mark, 5> kMarks{{{"\xff\xfe\0\0"sv, "UTF-32LE"},
                                      {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                      {"\xff\xfe"sv, "UTF-16LE"},
                                      {"\xfe\xff"sv, "UTF-16BE"},
                                      {"\xef\xbb\xbf"sv, nullptr}}};

const Mark* mark_of(std::string_view start) {
  const auto* const mark =
      std::ranges::find_if(kMarks, [&](const Mark& one) { return start.starts_with(one.bytes); });
  return mark == kMarks.end() ? nullptr : mark;
}

class Decoder final : public ByteSource, Pinned {
 public:
  Decoder(std::unique_ptr<ByteSource> source, const char* encoding)
      : source_(std::move(source)), encoding_(encoding), iconv_(iconv_open("UTF-8", encoding)) {
    if (reinterpret_cast<intptr_t>(iconv_) == -1) refuse("cannot be decoded on this system");
  }
  ~Decoder() override { iconv_close(iconv_); }

  size_t read(std::span<char> buffer) override {
    assert(buffer.size() >= kLongestMark);  // so that any character fits
    char* out = buffer.data();
    for (size_t room = buffer.size();;) {
      char* in = waiting_.data();
      const bool damaged = iconv(iconv_, &in, &filled_, &out, &room) == SIZE_MAX && errno == EILSEQ;
      std::copy_n(in, in == waiting_.data() ? 0 : filled_, waiting_.data());
      if (room < buffer.size()) return buffer.size() - room;
      if (damaged) refuse("is damaged");
      const size_t count = source_->read(std::span(waiting_).subspan(filled_));
      if (count == 0 && filled_ > 0) refuse("ends in the middle of a character");
      if (count == 0) return 0;
      filled_ += count;
    }
  }

 private:
  [[noreturn]] void refuse(std::string_view cause) const {
    throw ReadError{fmt::format("the {} text {}", encoding_, cause)};
  }

  std::unique_ptr<ByteSource> source_;
  const char* encoding_;
  iconv_t iconv_;
  std::array<char, size_t{1} << 15> waiting_{};
  size_t filled_ = 0;
};

}  // namespace

bool has_byte_order_mark(std::string_view start) { return mark_of(start) != nullptr; }

bool decode_by_mark(std::unique_ptr<ByteSource>& source) {
  const Mark* const mark = mark_of(peek_prefix(source, kLongestMark));
  if (mark == nullptr) return false;
  std::array<char, kLongestMark> skipped{};
  source->read(std::span(skipped).first(mark->bytes.size()));
  if (mark->encoding != nullptr)
    source = std::make_unique<Decoder>(std::move(source), mark->encoding);
  return true;
}

}  // namespace posse
