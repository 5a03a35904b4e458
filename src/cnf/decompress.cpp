// The four codec libraries are called directly: a formula that lost or changed clauses gives a
// wrong answer, so every stream must be seen to reach its end mark, and to match its checksum
// if it has one.
#include "cnf/decompress.hpp"

#include <bzlib.h>
#include <fmt/format.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <optional>
#include <vector>

#include "cnf/byte_order_mark.hpp"
#include "cnf/codec_stream.hpp"
#include "cnf/file_kind.hpp"

namespace posse {
namespace {

constexpr uint64_t kMostExpansion = 500;

enum class Progress { More, End, Damaged };

struct Gzip : Pinned {
  static constexpr const char* kName = "gzip";
  z_stream stream{};

  Gzip() {
    if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  }
  ~Gzip() { inflateEnd(&stream); }
  Progress step(std::span<char>& in, std::span<char>& out) {
    const int status = pump(stream, in, out, [&] { return inflate(&stream, Z_NO_FLUSH); });
    if (status == Z_STREAM_END) return Progress::End;
    return status == Z_OK || status == Z_BUF_ERROR ? Progress::More : Progress::Damaged;
  }
};

/// The two formats of liblzma.
template <bool kXz>
struct Lzma : Pinned {
  static constexpr const char* kName = kXz ? "xz" : "lzma";
  lzma_stream stream{};

  Lzma() {
    const lzma_ret status =
        kXz ? lzma_stream_decoder(&stream, UINT64_MAX, 0) : lzma_alone_decoder(&stream, UINT64_MAX);
    if (status != LZMA_OK) throw std::bad_alloc();
  }
  ~Lzma() { lzma_end(&stream); }
  Progress step(std::span<char>& in, std::span<char>& out) {
    const lzma_ret status = pump(stream, in, out, [&] { return lzma_code(&stream, LZMA_RUN); });
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (status == LZMA_STREAM_END) return Progress::End;
    return status == LZMA_OK || status == LZMA_BUF_ERROR ? Progress::More : Progress::Damaged;
  }
};

struct Bzip2 : Pinned {
  static constexpr const char* kName = "bzip2";
  bz_stream stream{};

  Bzip2() {
    if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  ~Bzip2() { BZ2_bzDecompressEnd(&stream); }
  Progress step(std::span<char>& in, std::span<char>& out) {
    const int status = pump(stream, in, out, [&] { return BZ2_bzDecompress(&stream); });
    if (status == BZ_STREAM_END) return Progress::End;
    return status == BZ_OK ? Progress::More : Progress::Damaged;
  }
};

struct Zstd : Pinned {
  static constexpr const char* kName = "zstd";
  ZSTD_DStream* stream = ZSTD_createDStream();

  Zstd() {
    if (stream == nullptr) throw std::bad_alloc();
    constexpr int kLongestWindow = 31;  // what `zstd --long=31` writes
    ZSTD_DCtx_setParameter(stream, ZSTD_d_windowLogMax, kLongestWindow);
  }
  ~Zstd() { ZSTD_freeDStream(stream); }
  Progress step(std::span<char>& in, std::span<char>& out) const {
    ZSTD_inBuffer input{in.data(), in.size(), 0};
    ZSTD_outBuffer output{out.data(), out.size(), 0};
    const size_t status = ZSTD_decompressStream(stream, &output, &input);
    in = in.subspan(input.pos);
    out = out.subspan(output.pos);
    if (ZSTD_isError(status)) return Progress::Damaged;
    return status == 0 ? Progress::End : Progress::More;
  }
};

template <class Codec>
class Decompressor final : public ByteSource {
 public:
  Decompressor(std::unique_ptr<ByteSource> source, uint64_t free_bytes)
      : source_(std::move(source)), free_bytes_(free_bytes) {}

  size_t read(std::span<char> buffer) override {
    std::span<char> out = buffer;
    while (out.size() == buffer.size()) {
      if (in_.empty() && !drained_) {
        in_ = std::span(storage_).first(source_->read(storage_));
        drained_ = in_.empty();
        packed_ += in_.size();
      }
      if (!codec_) {
        while (!in_.empty() && in_.front() == 0) in_ = in_.subspan(1);  // padding between archives
        if (drained_) return 0;
        if (in_.empty()) continue;
        codec_.emplace();
      }
      const Progress progress = codec_->step(in_, out);
      if (progress == Progress::End) {
        codec_.reset();
      } else if (progress == Progress::Damaged) {
        throw ReadError{std::string("the ") + Codec::kName + " archive is damaged"};
      } else if (drained_ && out.size() == buffer.size()) {
        throw ReadError{std::string("the ") + Codec::kName +
                        " archive is damaged: it is cut short"};
      }
    }
    unpacked_ += buffer.size() - out.size();
    if (unpacked_ > free_bytes_ && unpacked_ / kMostExpansion > packed_ - in_.size()) {
      throw ReadError{
          fmt::format("the {} archive expands more than {} times, which is the limit; if it is "
                      "what it seems, unpack it first",
                      Codec::kName, kMostExpansion)};
    }
    return buffer.size() - out.size();
  }

 private:
  std::unique_ptr<ByteSource> source_;
  uint64_t free_bytes_;
  std::vector<char> storage_ = std::vector<char>(size_t{1} << 16);
  std::span<char> in_;
  bool drained_ = false;
  uint64_t packed_ = 0;
  uint64_t unpacked_ = 0;
  std::optional<Codec> codec_;  // empty between archives
};

/// A frame, or one of the sixteen kinds of skippable frame.
bool is_zstd(std::string_view start) {
  return start.starts_with("\x28\xb5\x2f\xfd") ||
         (start.size() >= 4 && (start[0] & 0xf0) == 0x50 && start.substr(1, 3) == "\x2a\x4d\x18");
}

/// The format has no magic number, and libmagic knows only its usual settings. liblzma judges the
/// header, and under a limit of one byte stops before it allocates.
bool is_lzma(std::string start) {
  lzma_stream stream{};
  if (start.starts_with('\0') || lzma_auto_decoder(&stream, 1, 0) != LZMA_OK) return false;
  char unused = 0;
  std::span<char> in = start;
  std::span<char> out(&unused, 1);
  const lzma_ret status = pump(stream, in, out, [&] { return lzma_code(&stream, LZMA_RUN); });
  lzma_end(&stream);
  return status == LZMA_MEMLIMIT_ERROR;
}

/// Whether the first line has no control character. Every archive's header has some.
bool starts_as_text(std::unique_ptr<ByteSource>& source) {
  constexpr size_t kLongestMagic = 8;
  std::string start = peek_prefix(source, kLongestMagic);
  if (has_byte_order_mark(start)) return true;
  const std::string line = peek_prefix(source, kTellingBytes, "\r\n");
  start += line.substr(0, line.find_first_of("\r\n"));
  return std::ranges::none_of(start,
                              [](unsigned char c) { return c < '\t' || (c > '\r' && c < ' '); });
}

/// Returns whether `source` starts as text.
bool refuse_archives(std::unique_ptr<ByteSource>& source) {
  if (starts_as_text(source)) return true;
  if (const auto kind = unread_archive(peek_prefix(source, kTellingBytes)))
    throw ReadError{fmt::format("this is a {} archive: unpack it first", *kind)};
  return false;
}

template <class Codec>
std::unique_ptr<ByteSource> through(std::unique_ptr<ByteSource> source, uint64_t free_bytes) {
  source = std::make_unique<Decompressor<Codec>>(std::move(source), free_bytes);
  refuse_archives(source);
  return source;
}

}  // namespace

std::unique_ptr<ByteSource> decompressed(std::unique_ptr<ByteSource> source, uint64_t free_bytes) {
  const std::string start = peek_prefix(source, 5);
  if (start.starts_with("\x1f\x8b")) return through<Gzip>(std::move(source), free_bytes);
  if (start.starts_with("\3757zXZ")) return through<Lzma<true>>(std::move(source), free_bytes);
  if (start.starts_with("BZh")) return through<Bzip2>(std::move(source), free_bytes);
  if (is_zstd(start)) return through<Zstd>(std::move(source), free_bytes);
  // The header of a tar archive can pass for that of lzma.
  if (!refuse_archives(source) && is_lzma(peek_prefix(source, kTellingBytes)))
    return through<Lzma<false>>(std::move(source), free_bytes);
  return source;
}

}  // namespace posse
