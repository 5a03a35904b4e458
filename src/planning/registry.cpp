#include "planning/registry.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "posse/error.hpp"
#include "searches/external/ipasir.hpp"
#include "searches/learning/cdcl.hpp"
#include "searches/learning/chsat.hpp"
#include "searches/learning/enumerate.hpp"
#include "searches/local/anneal.hpp"
#include "searches/local/gensat.hpp"
#include "searches/local/novelty.hpp"
#include "searches/local/probsat.hpp"
#include "searches/local/survey.hpp"
#include "searches/local/walksat.hpp"
#include "searches/local/weighting.hpp"
#include "searches/structure/counting.hpp"
#include "searches/structure/fold.hpp"
#include "searches/structure/symmetry.hpp"
#include "searches/structure/xor_engine.hpp"
#include "searches/tree/dp.hpp"
#include "searches/tree/lookahead.hpp"
#include "searches/tree/satz.hpp"
#include "searches/tree/walksatz.hpp"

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
  static const auto& enumerate = *new EngineKind(enumerate_kind());
  if (name == enumerate.name) return enumerate;
  const auto kind = std::ranges::find(engine_kinds(), name, &EngineKind::name);
  if (kind != engine_kinds().end()) return *kind;
  std::vector<std::string_view> names;
  for (const EngineKind& known : engine_kinds()) names.push_back(known.name);
  throw UserError(
      fmt::format("there is no engine '{}'; the engines are {}", name, fmt::join(names, ", ")));
}

}  // namespace posse
