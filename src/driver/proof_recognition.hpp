// Whether a file is a proof at all. Proofs have no header, and a wrong yes costs the user that
// file.
#pragma once

#include <string>

namespace posse {

/// DRAT or LRAT, text or binary, compressed or not. A long one may have been cut short.
///
/// Text without deletions looks like a formula without a header. It must end with the empty clause,
/// and does not count if there is another reason why it `may_be_formula`.
bool holds_proof(const std::string& path, bool may_be_formula);

}  // namespace posse
