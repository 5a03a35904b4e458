#include "portfolio/registry.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "learning/cdcl.hpp"
#include "learning/chsat.hpp"
#include "local/anneal.hpp"
#include "local/gensat.hpp"
#include "local/novelty.hpp"
#include "local/probsat.hpp"
#include "local/walksat.hpp"
#include "local/weighting.hpp"
#include "posse/error.hpp"
#include "structure/counting.hpp"
#include "structure/symmetry.hpp"
#include "structure/xor_engine.hpp"
#include "tree/dp.hpp"
#include "tree/lookahead.hpp"
#include "tree/satz.hpp"
#include "tree/walksatz.hpp"

namespace posse {
namespace {

std::vector<EngineKind> list_kinds() {
  std::vector<EngineKind> kinds = {
      walksat_kind(), chsat_kind(),    satz_kind(),     walksatz_kind(),  probsat_kind(),
      novelty_kind(), paws_kind(),     ddfw_kind(),     lookahead_kind(), cdcl_kind(),
      xor_kind(),     counting_kind(), symmetry_kind(), anneal_kind(),    dp_kind(),
  };
  for (EngineKind& kind : gensat_kinds()) kinds.push_back(std::move(kind));
  for (EngineKind& kind : kinds) {
    // Preprocessing blurs structure, and CDCL does its own.
    const bool original = kind.family == Family::Structure || kind.name == "cdcl";
    kind.options.push_back(
        flag_option("original", original, "keep the formula as given under --preprocess"));
  }
  return kinds;
}

}  // namespace

const std::vector<EngineKind>& engine_kinds() {
  static const std::vector<EngineKind> kinds = list_kinds();
  return kinds;
}

const EngineKind& engine_named(std::string_view name) {
  const auto kind = std::ranges::find(engine_kinds(), name, &EngineKind::name);
  if (kind != engine_kinds().end()) return *kind;
  throw UserError(fmt::format("there is no engine '{}'; the engines are {}", name,
                              join(engine_kinds(), ", ", &EngineKind::name)));
}

}  // namespace posse
