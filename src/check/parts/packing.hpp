#pragma once

// Values as bytes, between the ranks of one check.

#include <cassert>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>

namespace posse {

template <class Value>
void pack(const Value& value, std::string& bytes) {
  static_assert(std::is_trivially_copyable_v<Value>);
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

inline void pack(const std::string& text, std::string& bytes) {
  pack(uint64_t{text.size()}, bytes);
  bytes += text;
}

/// Consumes the front of `bytes`.
template <class Value>
Value unpack(std::string_view& bytes) {
  Value value{};
  if constexpr (std::is_same_v<Value, std::string>) {
    const auto size = unpack<uint64_t>(bytes);
    value = bytes.substr(0, size);
    bytes.remove_prefix(size);
  } else {
    assert(sizeof value <= bytes.size());
    bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(&value), sizeof value));
  }
  return value;
}

}  // namespace posse
