#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>

namespace posse {

/// A stream of bytes. Faults are thrown as ReadError.
class ByteSource {
 public:
  virtual ~ByteSource() = default;
  /// Fills the front of `buffer` and returns how much; 0 only at the end.
  virtual size_t read(std::span<char> buffer) = 0;
};

/// A fault of a stream, to which the reader adds the file and the line.
struct ReadError {
  std::string cause;
};

/// The file at `path`, or standard input for "-". `attend` is called before each read, and every
/// few milliseconds while one waits. What it throws ends the read.
std::unique_ptr<ByteSource> open_file(const std::string& path, std::function<void()> attend = {});

std::unique_ptr<ByteSource> open_memory(std::string bytes);

/// Puts the first `count` bytes of `source`, fewer only at its end, in the result without
/// consuming them. It does not wait for more once it has one of the characters `ends`.
std::string peek_prefix(std::unique_ptr<ByteSource>& source, size_t count,
                        std::string_view ends = {});

}  // namespace posse
