#include "planning/registry.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "posse/error.hpp"
#include "searches/external/kinds.hpp"
#include "searches/learning/kinds.hpp"
#include "searches/local/kinds.hpp"
#include "searches/structure/kinds.hpp"
#include "searches/tree/kinds.hpp"

namespace posse {
namespace {

std::vector<EngineKind> list_kinds() {
  std::vector<EngineKind> kinds = {
      walksat_kind(),         chsat_kind(),   satz_kind(),   walksatz_kind(),
      probsat_kind(),         novelty_kind(), paws_kind(),   ddfw_kind(),
      lookahead_kind(),       cdcl_kind(),    xor_kind(),    counting_kind(),
      symmetry_kind(),        anneal_kind(),  dp_kind(),     survey_kind(),
      fold_kind(paws_kind()), brute_kind(),   ipasir_kind(),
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
  throw UserError(fmt::format("there is no engine '{}'; the engines are {}", name,
                              fmt::join(names_of(engine_kinds()), ", ")));
}

}  // namespace posse
