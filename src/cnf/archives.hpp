// Telling compressed files and archives by their first bytes.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace posse {

/// Enough of a file's start for the tests below.
constexpr size_t kTellingBytes = 512;

/// The format of .lzma files has no magic number, only a header whose fields must make sense.
bool is_lzma(std::string_view start);

/// The kind of archive that the user must unpack, if `start` is of one.
std::optional<std::string_view> unread_archive(std::string_view start);

}  // namespace posse
