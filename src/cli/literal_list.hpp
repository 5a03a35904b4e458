// Lists of literals in an option's value, such as "1 -2".
#pragma once

#include <string_view>

#include "cnf/literal.hpp"

namespace posse {

/// Blanks or commas part them, and a 0 may close the list. Throws a UserError.
std::vector<Lit> parse_literals(std::string_view text);
std::vector<Var> parse_variables(std::string_view text);

}  // namespace posse
