// The four codec libraries are called directly: a formula that lost or changed clauses gives a
// wrong answer, so every stream must be seen to reach its end mark, and to match its checksum
// if it has one.
#include "cnf/decompress.hpp"

#include <bzlib.h>
#include <fmt/format.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include <optional>
#include <vector>

#include "cnf/archives.hpp"
#include "cnf/codec_stream.hpp"

namespace posse {
namespace {

// A few kilobytes can expand to more than any limit on size, which would take minutes to reach.
constexpr uint64_t kFreeBytes = uint64_t{128} << 20;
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
  explicit Decompressor(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {}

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
    if (unpacked_ > kFreeBytes && unpacked_ / kMostExpansion > packed_) {
      throw ReadError{
          fmt::format("the {} archive expands more than {} times, which is the limit; if it is "
                      "what it seems, unpack it first",
                      Codec::kName, kMostExpansion)};
    }
    return buffer.size() - out.size();
  }

 private:
  std::unique_ptr<ByteSource> source_;
  std::vector<char> storage_ = std::vector<char>(size_t{1} << 16);
  std::span<char> in_;
  bool drained_ = false;
  uint64_t packed_ = 0;
  uint64_t unpacked_ = 0;
  std::optional<Codec> codec_;  // empty between archives
};

template <class Codec>
std::unique_ptr<ByteSource> through(std::unique_ptr<ByteSource> source) {
  return std::make_unique<Decompressor<Codec>>(std::move(source));
}

std::unique_ptr<ByteSource> through_its_codec(std::unique_ptr<ByteSource> source) {
  const std::string start = peek_prefix(source, kTellingBytes);
  if (start.starts_with("\x1f\x8b")) return through<Gzip>(std::move(source));
  if (start.starts_with("\3757zXZ")) return through<Lzma<true>>(std::move(source));
  if (start.starts_with("BZh")) return through<Bzip2>(std::move(source));
  // pzstd starts its output with a skippable frame.
  if (start.starts_with("\x28\xb5\x2f\xfd") || start.starts_with("\x50\x2a\x4d\x18"))
    return through<Zstd>(std::move(source));
  if (is_lzma(start) && !unread_archive(start)) return through<Lzma<false>>(std::move(source));
  return source;
}

}  // namespace

std::unique_ptr<ByteSource> decompressed(std::unique_ptr<ByteSource> source) {
  source = through_its_codec(std::move(source));
  if (const auto kind = unread_archive(peek_prefix(source, kTellingBytes)))
    throw ReadError{fmt::format("this is a {} archive: unpack it first", *kind)};
  return source;
}

}  // namespace posse
