#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace posse {

/// A file that only grows. It has no name, so it is gone however the process ends. In a tmpfs it
/// counts as memory of the process.
class ScratchFile {
 public:
  /// An empty `folder` stands for TMPDIR, or else /var/tmp: /tmp is often memory.
  explicit ScratchFile(std::string folder);
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { close(); }

  /// These return false once the file has failed.
  bool append(std::string_view bytes);
  bool read(uint64_t offset, std::span<char> bytes);
  /// Closes the file, which frees its space for the other outputs.
  void fail(std::string fault);

  uint64_t size() const { return size_; }
  bool is_in_memory() const { return in_memory_; }
  /// As in "/var/tmp on node3".
  std::string place() const;
  /// For people; empty while all is well.
  const std::string& fault() const { return fault_; }

 private:
  void fail(int error);
  void close();

  std::string folder_;
  int descriptor_ = -1;
  bool in_memory_ = false;
  uint64_t size_ = 0;
  std::string fault_;
};

}  // namespace posse
