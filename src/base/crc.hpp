#pragma once

#include <cstdint>
#include <string_view>

namespace posse {

/// The CRC-32 of `bytes`, after others that had the checksum `before`.
uint32_t crc_of(std::string_view bytes, uint32_t before = 0);

}  // namespace posse
