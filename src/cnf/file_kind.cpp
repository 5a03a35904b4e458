#include "cnf/file_kind.hpp"

#include <magic.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <memory>

namespace posse {

namespace {

using MagicTables = std::unique_ptr<magic_set, void (*)(magic_t)>;

/// Null if they cannot be loaded.
MagicTables load_magic() {
  MagicTables magic(magic_open(MAGIC_MIME_TYPE), magic_close);
  const bool loaded = magic && magic_load(magic.get(), nullptr) == 0 &&
                      magic_setparam(magic.get(), MAGIC_PARAM_BYTES_MAX, &kTellingBytes) == 0;
  if (!loaded) magic.reset();
  return magic;
}

}  // namespace

std::optional<std::string> media_type(std::string_view start) {
  // Its patterns are compiled as they are first used.
  thread_local const MagicTables magic = load_magic();
  if (start.empty() || !magic) return std::nullopt;
  // libmagic 5.46 knows a zip archive in a file, but not in a buffer.
  const int file = memfd_create("start", MFD_CLOEXEC);
  if (file < 0) return std::nullopt;
  const bool is_written = pwrite(file, start.data(), start.size(), 0) == std::ssize(start);
  const char* const answer = is_written ? magic_descriptor(magic.get(), file) : nullptr;
  close(file);
  if (answer == nullptr) return std::nullopt;
  std::string type = answer;
  // The guesses at programming languages take the comments of DIMACS for Fortran.
  if (type == "text/plain" || type.starts_with("text/x-") || type == "application/octet-stream")
    return std::nullopt;
  return type;
}

std::optional<std::string_view> unread_archive(std::string_view start) {
  using Archive = std::pair<std::string_view, std::string_view>;
  constexpr std::array<Archive, 11> kArchives{{{"application/x-tar", "tar"},
                                               {"application/x-gtar", "tar"},
                                               {"application/x-ustar", "tar"},
                                               {"application/zip", "zip"},
                                               {"application/x-7z-compressed", "7z"},
                                               {"application/x-rar", "RAR"},
                                               {"application/vnd.rar", "RAR"},
                                               {"application/x-cpio", "cpio"},
                                               {"application/x-compress", "compress (.Z)"},
                                               {"application/x-lz4", "LZ4"},
                                               {"application/x-lzip", "lzip"}}};
  const std::optional<std::string> type = media_type(start);
  for (const auto& [archive_type, name] : kArchives) {
    if (type == archive_type) return name;
  }
  return std::nullopt;
}

}  // namespace posse
