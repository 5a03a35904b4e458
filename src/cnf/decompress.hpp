#pragma once

#include "cnf/byte_source.hpp"

namespace posse {

/// The decompressed bytes if `source` starts like gzip, xz, lzma, bzip2 or zstd data, else
/// `source`. Concatenated streams are read through. One that is cut off or fails its checksum, if
/// it has one, is an error. So is an archive of files, such as tar.
std::unique_ptr<ByteSource> decompressed(std::unique_ptr<ByteSource> source);

}  // namespace posse
