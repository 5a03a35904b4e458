#pragma once

#include <optional>
#include <string>
#include <vector>

namespace posse {

/// A rank inherits no descriptors. On this host it can open ours, and elsewhere it has only its
/// standard input. So this rewrites paths such as /dev/fd/7 among the `words`, and makes standard
/// input what rank 0 is to get. That is /dev/null unless it needs one, because a launcher reads
/// whatever it is given. Throws a UserError for a descriptor that rank 0 cannot reach.
void pass_descriptors(std::vector<std::string>& words, const std::optional<std::string>& formula);

}  // namespace posse
