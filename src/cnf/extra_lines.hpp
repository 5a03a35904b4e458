// The lines that other formats add to DIMACS. Unlike a clause, each must end on its own line.
// Faults are thrown as by TextScanner::fail.
#pragma once

#include "cnf/dimacs.hpp"
#include "cnf/text_scanner.hpp"

namespace posse {

/// From `word` on: literals and their 0. `what` names the kind of line, for errors.
std::vector<Lit> read_literal_line(TextScanner& text, std::string word, std::string_view what);

/// The next word, as the bound of a cardinality constraint. One that no list of literals can reach
/// may come out lower, but still out of reach.
uint32_t read_bound(TextScanner& text);

/// At the start of a comment: takes its variables if it is `c p show` or `c ind`. It throws
/// nothing, and leaves the rest of the line.
void read_shown(TextScanner& text, std::optional<Shown>& shown);

}  // namespace posse
