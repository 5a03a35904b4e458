#pragma once

#include <cstdint>

#include "cnf/byte_source.hpp"

namespace posse {

/// A few kilobytes can expand to more than any limit on size, which would take minutes to reach. So
/// beyond this many bytes, a file may expand only as far as honest ones do.
constexpr uint64_t kFreelyUnpackedBytes = uint64_t{128} << 20;

/// The decompressed bytes if `source` starts like gzip, xz, lzma, bzip2 or zstd data, else
/// `source`. Concatenated streams are read through. One that is cut off or fails its checksum, if
/// it has one, is an error. So is an archive of files, such as tar. Of plain text it waits for
/// no more than the first line.
std::unique_ptr<ByteSource> decompressed(std::unique_ptr<ByteSource> source,
                                         uint64_t free_bytes = kFreelyUnpackedBytes);

}  // namespace posse
