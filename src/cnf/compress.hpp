#pragma once

#include <functional>
#include <memory>
#include <string_view>

namespace posse {

/// Packs a stream of bytes, and hands the archive on in pieces.
class Compressor {
 public:
  using Sink = std::function<void(std::string_view)>;

  virtual ~Compressor() = default;
  virtual void write(std::string_view bytes) = 0;
  /// Writes the end mark and the checksum. Without it, readers find the archive cut short.
  virtual void finish() = 0;
};

/// For a name that ends in .gz, .xz, .bz2 or .zst. Null for any other.
std::unique_ptr<Compressor> compressor_for(std::string_view name, Compressor::Sink sink);

}  // namespace posse
