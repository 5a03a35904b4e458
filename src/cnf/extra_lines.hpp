// The lines that other formats add to DIMACS. Faults are thrown as by TextScanner::fail.
#pragma once

#include "cnf/dimacs.hpp"
#include "cnf/text_scanner.hpp"

namespace posse {

/// Other solvers end a comment at LF alone, and would not see such a line.
constexpr std::string_view kAfterLoneReturn =
    "this follows a lone CR in a comment, and other lines end in LF, so it may be part of the "
    "comment; make the line ends alike";

/// From `word` on: literals and their 0, all on this line. `what` names the kind of line, for
/// errors.
std::vector<Lit> read_literal_line(TextScanner& text, std::string word, std::string_view what);

/// The next word, as the bound of a cardinality constraint. One that no list of literals can reach
/// may come out lower, but still out of reach.
uint32_t read_bound(TextScanner& text);

/// After its `a`: the literals of a query and their 0. Like a clause, it may span lines and
/// comments.
std::vector<Lit> read_query(TextScanner& text, std::optional<Shown>& shown);

}  // namespace posse
