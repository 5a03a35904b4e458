#pragma once

#include <string>
#include <string_view>

namespace posse {

/// Writes to standard output and flushes. Throws a UserError if that fails.
void print(std::string_view text);
void print_warning(std::string_view message);
void print_error(std::string_view message);

/// Throws a UserError unless write_file could create `path`. It leaves nothing behind.
void check_writable(const std::string& path);

/// Replaces the file at once, so that a failure never leaves part of one. Throws a UserError.
void write_file(const std::string& path, std::string_view text);

}  // namespace posse
