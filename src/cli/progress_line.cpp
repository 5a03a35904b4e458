#include "cli/progress_line.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/text.hpp"

namespace posse {

std::string progress_line(const Progress& progress, double flips_per_second, bool lists_models) {
  std::vector<std::string> parts;
  if (progress.conflicts > 0) parts.push_back(counted(progress.conflicts, "conflict"));
  if (progress.cdcl && progress.cdcl->open_variables)
    parts.push_back(counted(*progress.cdcl->open_variables, "variable") +
                    " left after simplifying");
  if (progress.cover > 0) {
    // Rounded down, so that 100% means the end.
    parts.push_back(fmt::format("{:.1f}% of the search tree {}",
                                std::floor(1000 * progress.cover) / 10,
                                lists_models ? "done" : "refuted"));
  }
  if (progress.flips > 0)
    parts.push_back(fmt::format("{:.2f} M flips/s", flips_per_second / 1e6));
  if (progress.best_falsified)
    parts.push_back("best assignment: " + counted(*progress.best_falsified, "clause") + " false");
  if (progress.clauses_shared > 0)
    parts.push_back(counted(progress.clauses_shared, "clause") + " shared");
  return parts.empty() ? "the engines are at work, with nothing to show yet"
                       : fmt::to_string(fmt::join(parts, "; "));
}

}  // namespace posse
