#pragma once

#include <string_view>

#include "base/atomic_file.hpp"

namespace posse {

/// If the process began without standard input, output or error, keeps files from taking their
/// numbers and receiving their text. Using such a stream still fails.
void reserve_standard_streams();

/// Writes to standard output, unbuffered. Throws a WriteError if that fails.
void print(std::string_view text);
void print_warning(std::string_view message);
void print_error(std::string_view message);

/// Whether `error`, from a write to standard output, only means that nobody reads it any more: a
/// pipe was closed, as by `head`, or the terminal has hung up.
bool reader_has_left(const WriteError& error);

}  // namespace posse
