#include "base/crc.hpp"

#include <zlib.h>

namespace posse {

uint32_t crc_of(std::string_view bytes, uint32_t before) {
  // zlib takes a null pointer as a request for its initial value.
  if (bytes.empty()) return before;
  return static_cast<uint32_t>(
      crc32_z(before, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

}  // namespace posse
