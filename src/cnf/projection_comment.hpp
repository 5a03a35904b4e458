// The comments that name the variables on which listed models differ: `c p show` and `c ind`.
//
// One that is missed gives a wrong list without a word. So a comment that plainly means a
// projection is never passed over: it is read, or else noted as a fault, which refuses a list of
// models and nothing else.
#pragma once

#include "cnf/dimacs.hpp"
#include "cnf/text_scanner.hpp"

namespace posse {

/// After the `c` of any comment. It may leave a part of the line.
void read_shown(TextScanner& text, std::optional<Shown>& shown);

}  // namespace posse
