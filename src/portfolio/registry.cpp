#include "portfolio/registry.hpp"

#include <fmt/core.h>

#include "base/error.hpp"
#include "learning/chsat.hpp"
#include "local/gensat.hpp"
#include "local/walksat.hpp"
#include "tree/satz.hpp"
#include "tree/walksatz.hpp"

namespace posse {
namespace {

std::vector<EngineKind> list_kinds() {
  std::vector<EngineKind> kinds = {
      walksat_kind(),
      chsat_kind(),
      satz_kind(),
      walksatz_kind(),
  };
  for (EngineKind& kind : gensat_kinds()) kinds.push_back(std::move(kind));
  return kinds;
}

}  // namespace

const std::vector<EngineKind>& engine_kinds() {
  static const std::vector<EngineKind> kinds = list_kinds();
  return kinds;
}

const EngineKind& engine_named(std::string_view name) {
  std::string names;
  for (const EngineKind& kind : engine_kinds()) {
    if (kind.name == name) return kind;
    names.append(names.empty() ? "" : ", ").append(kind.name);
  }
  throw UserError(fmt::format("there is no engine '{}'; the engines are {}", name, names));
}

}  // namespace posse
