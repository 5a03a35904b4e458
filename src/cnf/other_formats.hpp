// Files that look like DIMACS CNF and pose another problem. Solving one as CNF would answer a
// question that was not asked, so the reader refuses it and says what it is.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace posse {

/// Why a line that starts with `word` cannot be read, if it is a line of another format.
std::optional<std::string> other_format_of_line(std::string_view word);

/// Why a file called `name` cannot be read without a header, if the name is of a format whose
/// lines may all look like clauses. Endings of compression are passed over.
std::optional<std::string> other_format_of_name(std::string_view name);

}  // namespace posse
