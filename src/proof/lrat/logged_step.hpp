#pragma once

#include <cassert>
#include <optional>
#include <string_view>
#include <vector>

#include "proof/drat.hpp"
#include "proof/lrat/clause_key.hpp"

namespace posse {

/// One addition or deletion of an annotated log, as a view of its segment.
struct LoggedStep {
  bool deletion = false;
  /// The log that an imported clause comes from.
  std::optional<uint32_t> origin;
  /// The number of its hints in the log.
  std::optional<uint32_t> hints;
  std::string_view literal_bytes;

  void read_clause(std::vector<Lit>& clause) const {
    clause.clear();
    for (const char* next = literal_bytes.begin(); next != literal_bytes.end();)
      clause.push_back(literal_of_code(read_code(next)));
  }
};

inline void split_steps(std::string_view segment, std::vector<LoggedStep>& steps) {
  const auto take = [&](size_t size) {
    return std::exchange(segment, segment.substr(size)).substr(0, size);
  };
  const auto take_number = [&] {
    uint32_t number = 0;
    take(sizeof number).copy(reinterpret_cast<char*>(&number), sizeof number);
    return number;
  };
  steps.clear();
  for (LoggedStep step; !segment.empty();) {
    const char kind = take(1)[0];
    if (kind == kHintStep) {
      step.hints = take_number();
    } else if (kind == kOriginStep) {
      step.origin = take_number();
    } else {
      assert(kind == kAddStep || kind == kDeleteStep);
      step.deletion = kind == kDeleteStep;
      step.literal_bytes = take(segment.find('\0'));
      take(1);
      steps.push_back(std::exchange(step, {}));
    }
  }
}

}  // namespace posse
