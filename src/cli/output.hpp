#pragma once

#include <string_view>

namespace posse {

/// Writes to standard output and flushes. Throws a UserError if that fails.
void print(std::string_view text);
void print_warning(std::string_view message);
void print_error(std::string_view message);

}  // namespace posse
