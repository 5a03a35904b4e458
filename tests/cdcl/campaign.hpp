// Plays many cases, and shrinks and prints those that fail.
#pragma once

#include <functional>
#include <ostream>

#include "play.hpp"

namespace posse::cdcl::tester {

struct Campaign {
  /// The cases are those from `first` on.
  std::function<Case(uint64_t)> case_of;
  uint64_t first = 0;
  uint64_t cases = 0;
  uint64_t most_failures = 1;
  bool shrinks = true;
  std::function<void(const Case&, Coverage&)> player = play;
};

struct Findings {
  uint64_t cases = 0;
  uint64_t failures = 0;
  Coverage coverage{};
};

/// Each failure goes to `out` as a case that `parse_case` reads, with its message as a comment.
Findings run_campaign(const Campaign& campaign, std::ostream& out);

/// Prints how many cases made each counter fire. Returns the names of those that none did.
std::vector<std::string_view> print_coverage(const Coverage& coverage, std::ostream& out);

}  // namespace posse::cdcl::tester
