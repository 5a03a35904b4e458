#pragma once

// Help from the tables that the parser uses: on the engines, the reference page, the man page and
// bash's completion.

#include <CLI/CLI.hpp>

namespace posse {

/// For `posse engines`: those with these `names`, or else all. Throws a UserError.
std::string engines_text(const std::vector<std::string>& names);

/// `format` is markdown, man or bash.
std::string reference(std::string_view format, const CLI::App& app);

}  // namespace posse
