// Files that look like DIMACS CNF, or are mistaken for it, and pose another problem. Solving one as
// CNF would answer a question that was not asked, so the reader refuses it and says what it is.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace posse {

/// Why a line that starts with `word` cannot be read, if it is a line of another format.
/// Quantifiers can only stand `in_prefix`, between a header and the first clause.
std::optional<std::string> other_format_of_line(std::string_view word, bool in_prefix);

/// Why a header `p WORD` cannot be read, if it is that of another problem.
std::optional<std::string> other_format_of_header(std::string_view word);

/// For a file that could not be read and has no header: what its `start` shows it to be, if it
/// poses a problem from a neighbouring field.
std::optional<std::string> other_format_of_start(std::string_view start);

/// For any other such file: a remark on its kind to follow the error, or nothing.
std::string remark_on_kind(std::string_view start);

/// In lower case, and without the endings of compression.
std::string unpacked_name(std::string_view name);

/// Why a file called `name` cannot be read without a header, if the name is of a format whose
/// lines may all look like clauses. Endings of compression are passed over.
std::optional<std::string> other_format_of_name(std::string_view name);

}  // namespace posse
