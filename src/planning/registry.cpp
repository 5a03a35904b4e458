#include "planning/registry.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "engines/external/ipasir.hpp"
#include "engines/learning/cdcl.hpp"
#include "engines/learning/chsat.hpp"
#include "engines/local/anneal.hpp"
#include "engines/local/gensat.hpp"
#include "engines/local/novelty.hpp"
#include "engines/local/probsat.hpp"
#include "engines/local/survey.hpp"
#include "engines/local/walksat.hpp"
#include "engines/local/weighting.hpp"
#include "engines/structure/counting.hpp"
#include "engines/structure/fold.hpp"
#include "engines/structure/symmetry.hpp"
#include "engines/structure/xor_engine.hpp"
#include "engines/tree/dp.hpp"
#include "engines/tree/lookahead.hpp"
#include "engines/tree/satz.hpp"
#include "engines/tree/walksatz.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

std::vector<EngineKind> list_kinds() {
  std::vector<EngineKind> kinds = {
      walksat_kind(),         chsat_kind(),   satz_kind(), walksatz_kind(),
      probsat_kind(),         novelty_kind(), paws_kind(), ddfw_kind(),
      lookahead_kind(),       cdcl_kind(),    xor_kind(),  counting_kind(),
      symmetry_kind(),        anneal_kind(),  dp_kind(),   survey_kind(),
      fold_kind(paws_kind()), ipasir_kind(),
  };
  for (EngineKind& kind : gensat_kinds()) kinds.push_back(std::move(kind));
  for (EngineKind& kind : kinds) {
    kind.options.push_back(flag_option("original", kind.abilities.prefers_original,
                                       "keep the formula as given under --preprocess"));
  }
  return kinds;
}

}  // namespace

const std::vector<EngineKind>& engine_kinds() {
  // It is never destroyed: a program may exit while another of its threads searches.
  static const auto& kinds = *new std::vector<EngineKind>(list_kinds());
  return kinds;
}

const EngineKind& engine_named(std::string_view name) {
  const auto kind = std::ranges::find(engine_kinds(), name, &EngineKind::name);
  if (kind != engine_kinds().end()) return *kind;
  throw UserError(fmt::format("there is no engine '{}'; the engines are {}", name,
                              join(engine_kinds(), ", ", &EngineKind::name)));
}

}  // namespace posse
