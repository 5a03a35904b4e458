// Opens an input by its path, which may name a regular file, a pipe or standard input.
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cnf/dimacs.hpp"
#include "cnf/text_scanner.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

std::string name_of_input(const std::string& path) { return path == "-" ? "<stdin>" : path; }

/// Nothing for a pipe, a terminal or a socket.
std::optional<uint64_t> size_of_regular_file(const std::string& path) {
  struct stat file {};
  const int failed = path == "-" ? fstat(STDIN_FILENO, &file) : stat(path.c_str(), &file);
  return failed == 0 && S_ISREG(file.st_mode) ? std::optional<uint64_t>(file.st_size)
                                              : std::nullopt;
}

}  // namespace

Input read_dimacs_file(const std::string& path, Strictness strictness) {
  constexpr uint64_t kMostBytes = ScanOptions().most_bytes;
  if (size_of_regular_file(path) > kMostBytes) {
    throw UserError(
        fmt::format("{}: the file exceeds the limit of {} GiB", path, kMostBytes >> 30));
  }
  return read_dimacs(open_file(path), name_of_input(path), strictness);
}

Input open_dimacs_file(const std::string& path, Strictness strictness,
                       std::function<void()> attend) {
  if (size_of_regular_file(path)) return read_dimacs_file(path, strictness);
  // The first query is read on whatever thread, and so without `attend`.
  const auto hook = std::make_shared<std::function<void()>>([] {});
  Input input =
      read_first_query(open_file(path, [hook] { (*hook)(); }), name_of_input(path), strictness);
  *hook = std::move(attend);
  return input;
}

}  // namespace posse
