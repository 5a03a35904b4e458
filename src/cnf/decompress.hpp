#pragma once

#include "cnf/byte_source.hpp"

namespace posse {

/// The decompressed bytes if `source` starts like gzip, xz, bzip2 or zstd data, else `source`.
/// Concatenated archives are read through. Checksums are verified, and a cut-off one is an error.
std::unique_ptr<ByteSource> decompressed(std::unique_ptr<ByteSource> source);

}  // namespace posse
