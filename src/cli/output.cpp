#include "cli/output.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "posse/error.hpp"

namespace posse {

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw UserError(fmt::format("standard output: cannot write: {}", std::strerror(errno)));
  }
}

void print_warning(std::string_view message) {
  std::fputs(fmt::format("posse: warning: {}\n", message).c_str(), stderr);
}

void print_error(std::string_view message) {
  std::fputs(fmt::format("posse: error: {}\n", message).c_str(), stderr);
}

}  // namespace posse
