// What libmagic takes a file for. Its tables take milliseconds to load, so it is asked only about a
// file that is not text, or that could not be read.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace posse {

/// Enough of a file's start to tell its kind.
constexpr size_t kTellingBytes = 4096;

/// The media type, such as "application/x-tar". There is none for plain text and unknown data.
std::optional<std::string> media_type(std::string_view start);

/// The kind of archive that the user must unpack, if `start` is of one.
std::optional<std::string_view> unread_archive(std::string_view start);

}  // namespace posse
