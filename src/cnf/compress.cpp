// The levels are fast ones: a proof is large, and is packed after the verdict while all ranks wait.
#include "cnf/compress.hpp"

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <span>
#include <stdexcept>
#include <vector>

#include "cnf/codec_stream.hpp"

namespace posse {
namespace {

// Each packer's `step` moves bytes from `in` to `out`. With `last` it works toward the end of the
// archive, and returns whether that is written.

void expect_packed(bool sound) {
  if (!sound) throw std::logic_error("a compressor has failed");
}

struct GzipPacker : Pinned {
  z_stream stream{};

  GzipPacker() {
    constexpr int kMemoryLevel = 8;
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + 16, kMemoryLevel,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  ~GzipPacker() { deflateEnd(&stream); }
  bool step(std::span<char>& in, std::span<char>& out, bool last) {
    const int status =
        pump(stream, in, out, [&] { return deflate(&stream, last ? Z_FINISH : Z_NO_FLUSH); });
    expect_packed(status == Z_OK || status == Z_STREAM_END);
    return status == Z_STREAM_END;
  }
};

struct XzPacker : Pinned {
  lzma_stream stream{};

  XzPacker() {
    if (lzma_easy_encoder(&stream, 1, LZMA_CHECK_CRC64) != LZMA_OK) throw std::bad_alloc();
  }
  ~XzPacker() { lzma_end(&stream); }
  bool step(std::span<char>& in, std::span<char>& out, bool last) {
    const lzma_ret status =
        pump(stream, in, out, [&] { return lzma_code(&stream, last ? LZMA_FINISH : LZMA_RUN); });
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
    expect_packed(status == LZMA_OK || status == LZMA_STREAM_END);
    return status == LZMA_STREAM_END;
  }
};

struct Bzip2Packer : Pinned {
  bz_stream stream{};

  Bzip2Packer() {
    constexpr int kLargestBlocks = 9;  // smaller ones are hardly faster
    if (BZ2_bzCompressInit(&stream, kLargestBlocks, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  ~Bzip2Packer() { BZ2_bzCompressEnd(&stream); }
  bool step(std::span<char>& in, std::span<char>& out, bool last) {
    const int status =
        pump(stream, in, out, [&] { return BZ2_bzCompress(&stream, last ? BZ_FINISH : BZ_RUN); });
    expect_packed(status >= 0);
    return status == BZ_STREAM_END;
  }
};

struct ZstdPacker : Pinned {
  ZSTD_CCtx* stream = ZSTD_createCCtx();

  ZstdPacker() {
    if (stream == nullptr) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(stream, ZSTD_c_checksumFlag, 1);
  }
  ~ZstdPacker() { ZSTD_freeCCtx(stream); }
  bool step(std::span<char>& in, std::span<char>& out, bool last) const {
    ZSTD_inBuffer input{in.data(), in.size(), 0};
    ZSTD_outBuffer output{out.data(), out.size(), 0};
    const size_t left =
        ZSTD_compressStream2(stream, &output, &input, last ? ZSTD_e_end : ZSTD_e_continue);
    if (ZSTD_getErrorCode(left) == ZSTD_error_memory_allocation) throw std::bad_alloc();
    expect_packed(ZSTD_isError(left) == 0);
    in = in.subspan(input.pos);
    out = out.subspan(output.pos);
    return last && left == 0;
  }
};

template <class Packer>
class PackingCompressor final : public Compressor {
 public:
  explicit PackingCompressor(Sink sink) : sink_(std::move(sink)) {}

  void write(std::string_view bytes) override {
    // zlib and bzip2 count in 32 bits, and take a pointer to mutable bytes that they only read.
    constexpr size_t kMostAtOnce = size_t{1} << 30;
    while (!bytes.empty()) {
      std::span<char> in(const_cast<char*>(bytes.data()), std::min(bytes.size(), kMostAtOnce));
      bytes.remove_prefix(in.size());
      while (!in.empty()) step(in, false);
    }
  }

  void finish() override {
    std::span<char> nothing;
    while (!step(nothing, true)) continue;
  }

 private:
  bool step(std::span<char>& in, bool last) {
    std::span<char> out = buffer_;
    const bool ended = packer_.step(in, out, last);
    if (out.size() < buffer_.size()) sink_({buffer_.data(), buffer_.size() - out.size()});
    return ended;
  }

  Sink sink_;
  Packer packer_;
  std::vector<char> buffer_ = std::vector<char>(size_t{1} << 16);
};

}  // namespace

std::unique_ptr<Compressor> compressor_for(std::string_view name, Compressor::Sink sink) {
  if (name.ends_with(".gz"))
    return std::make_unique<PackingCompressor<GzipPacker>>(std::move(sink));
  if (name.ends_with(".xz")) return std::make_unique<PackingCompressor<XzPacker>>(std::move(sink));
  if (name.ends_with(".bz2"))
    return std::make_unique<PackingCompressor<Bzip2Packer>>(std::move(sink));
  if (name.ends_with(".zst"))
    return std::make_unique<PackingCompressor<ZstdPacker>>(std::move(sink));
  return nullptr;
}

}  // namespace posse
