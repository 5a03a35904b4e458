#include "exchange/checkpoint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>

namespace posse {

Assignment Simplification::to_input(Assignment values) const {
  assert(values.size() == formula.variables());
  for (uint32_t i = removed.size(); i-- > 0;) {
    if (!satisfies(values, removed[i])) make_true(values, removed[i][0]);
  }
  values.resize(formula.variables() - added.size());
  return values;
}

std::string summary_of(const Checkpoint& checkpoint) {
  const Handover& state = checkpoint.state;
  std::string text =
      state.is_refuted()
          ? "the finished refutation"
          : fmt::format("{} clauses, {} assignments, {} open subtrees", state.clauses.size(),
                        state.elites.size(), state.open.size());
  if (const auto& simplified = checkpoint.simplification)
    text += fmt::format(", a simplified formula of {} clauses", simplified->formula.size());
  if (state.search) {
    text += fmt::format(", CDCL with {} variables and {} learned clauses",
                        state.search->active.size(), state.search->learned.size());
  }
  if (checkpoint.proof) text += fmt::format(", {} bytes of proof", checkpoint.proof->bytes);
  return text;
}

}  // namespace posse
