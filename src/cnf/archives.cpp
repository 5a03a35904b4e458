#include "cnf/archives.hpp"

#include <bit>
#include <charconv>
#include <cstdint>

namespace posse {
namespace {

uint64_t little_endian(std::string_view bytes) {
  uint64_t number = 0;
  for (size_t i = bytes.size(); i-- > 0;) number = number << 8 | static_cast<uint8_t>(bytes[i]);
  return number;
}

/// The oldest tar files have no magic word, but all have the sum of their first block in it.
bool is_tar(std::string_view start) {
  constexpr size_t kSumAt = 148;
  constexpr size_t kSumBytes = 8;
  if (start.size() < kTellingBytes) return false;
  std::string_view field = start.substr(kSumAt, kSumBytes);
  if (field.find('\0') == std::string_view::npos) return false;
  while (field.starts_with(' ')) field.remove_prefix(1);
  uint32_t stated = 0;
  std::from_chars(field.data(), field.data() + field.size(), stated, 8);
  uint32_t sum = kSumBytes * ' ';
  for (size_t i = 0; i < kTellingBytes; ++i) {
    if (i < kSumAt || i >= kSumAt + kSumBytes) sum += static_cast<uint8_t>(start[i]);
  }
  return sum == stated;
}

}  // namespace

bool is_lzma(std::string_view start) {
  constexpr size_t kHeaderBytes = 13;
  constexpr uint64_t kPropertyCodes = 225;
  constexpr uint64_t kLeastDictionary = 4096;
  if (start.size() < kHeaderBytes) return false;
  const uint64_t properties = little_endian(start.substr(0, 1));
  const uint64_t dictionary = little_endian(start.substr(1, 4));
  const uint64_t size = little_endian(start.substr(5, 8));
  // Encoders round the dictionary to 2^n or 3 * 2^n bytes.
  return properties > 0 && properties < kPropertyCodes && dictionary >= kLeastDictionary &&
         dictionary >> std::countr_zero(dictionary) <= 3 && (size == UINT64_MAX || size >> 38 == 0);
}

std::optional<std::string_view> unread_archive(std::string_view start) {
  if (is_tar(start)) return "tar";
  if (start.starts_with("PK\3\4")) return "zip";
  if (start.starts_with("7z\xbc\xaf")) return "7z";
  if (start.starts_with("\x1f\x9d")) return "compress (.Z)";
  return std::nullopt;
}

}  // namespace posse
