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

/// From now on those give up a pipe or terminal that takes nothing for a second, once `impatient`
/// says so. It must stay valid for as long as anything is printed.
void limit_patience_with_reader(Impatience impatient);

/// A new descriptor, which does not block, for writing to the pipe or terminal that `process`, a
/// folder in /proc, has as its `stream`. -1 for any other kind, and if it cannot be opened.
int reopen_stream(const std::string& process, int stream);

/// Whether `error`, from a write to standard output, only means that nobody reads it any more: a
/// pipe was closed, as by `head`, or the terminal has hung up.
bool reader_has_left(const WriteError& error);

}  // namespace posse
