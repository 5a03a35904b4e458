// Text that names its encoding by a byte-order mark. Without one, bytes are taken as they are.
#pragma once

#include <string_view>

#include "cnf/byte_source.hpp"

namespace posse {

bool has_byte_order_mark(std::string_view start);

/// If `source` starts with a mark, makes it the text after that as UTF-8, and returns true.
bool decode_by_mark(std::unique_ptr<ByteSource>& source);

}  // namespace posse
