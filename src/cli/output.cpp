#include "cli/output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>

#include "base/error.hpp"

namespace posse {
namespace {

namespace fs = std::filesystem;

UserError cannot_write(std::string_view path, int error) {
  return UserError{fmt::format("{}: cannot write: {}", path, std::strerror(error))};
}

/// Devices, pipes and links, such as /dev/stdout, are written through: a rename would replace them.
bool is_written_in_place(const std::string& path) {
  std::error_code ignored;
  const fs::file_status status = fs::symlink_status(path, ignored);
  return fs::exists(status) && !fs::is_regular_file(status);
}

std::string temporary_for(const std::string& path) {
  return fmt::format("{}.{}.tmp", path, getpid());
}

/// Returns 0 or the error number.
int write_whole(const std::string& path, std::string_view text) {
  std::FILE* file = std::fopen(path.c_str(), "we");
  if (file == nullptr) return errno;
  const int error = std::fwrite(text.data(), 1, text.size(), file) == text.size() ? 0 : errno;
  return std::fclose(file) == 0 || error != 0 ? error : errno;
}

}  // namespace

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw cannot_write("standard output", errno);
  }
}

void print_warning(std::string_view message) {
  std::fputs(fmt::format("posse: warning: {}\n", message).c_str(), stderr);
}

void print_error(std::string_view message) {
  std::fputs(fmt::format("posse: error: {}\n", message).c_str(), stderr);
}

void check_writable(const std::string& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) throw cannot_write(path, EISDIR);
  if (fs::exists(path, ignored) && access(path.c_str(), W_OK) != 0) throw cannot_write(path, errno);
  if (is_written_in_place(path)) return;
  const std::string temporary = temporary_for(path);
  if (const int error = write_whole(temporary, "")) throw cannot_write(path, error);
  fs::remove(temporary, ignored);
}

void write_file(const std::string& path, std::string_view text) {
  if (is_written_in_place(path)) {
    if (const int error = write_whole(path, text)) throw cannot_write(path, error);
    return;
  }
  const std::string temporary = temporary_for(path);
  int error = write_whole(temporary, text);
  if (error == 0 && std::rename(temporary.c_str(), path.c_str()) != 0) error = errno;
  if (error == 0) return;
  std::remove(temporary.c_str());
  throw cannot_write(path, error);
}

}  // namespace posse
