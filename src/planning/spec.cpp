#include "planning/spec.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "planning/registry.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

constexpr uint32_t kMostCopies = 1'000'000;

void set_option(EngineSpec& engine, std::string_view setting) {
  const EngineKind& kind = *engine.kind;
  const size_t equals = setting.find('=');
  const std::string_view key = trim(setting.substr(0, equals));
  const auto spec = std::ranges::find(kind.options, key, &OptionSpec::name);
  if (spec == kind.options.end()) {
    const std::string names = fmt::to_string(fmt::join(names_of(kind.options), ", "));
    throw UserError(fmt::format("{} has no option '{}'; it has {}", kind.name, key,
                                names.empty() ? "none" : names));
  }
  if (equals == std::string_view::npos) {
    throw UserError(
        fmt::format("{}: write {}=VALUE, with a value in {}", kind.name, key, spec->range()));
  }
  engine.given.push_back(spec->name);
  try {
    engine.options.set(key, spec->parse(trim(setting.substr(equals + 1))));
  } catch (const UserError& error) {
    throw UserError(fmt::format("{}: {}", kind.name, error.what()));
  }
}

}  // namespace

std::string EngineSpec::text() const {
  std::string text(kind->name);
  for (const OptionSpec& option : kind->options) {
    const OptionValue& value = options[option.name];
    if (value != option.initial) text += fmt::format(":{}={}", option.name, to_string(value));
  }
  return text;
}

EngineSpec parse_engine(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, ':');
  const EngineKind& kind = engine_named(trim(parts[0]));
  EngineSpec engine{&kind, Options(kind.options)};
  for (size_t i = 1; i < parts.size(); ++i) set_option(engine, parts[i]);
  return engine;
}

std::vector<SpecEntry> parse_portfolio(std::string_view text) {
  std::vector<SpecEntry> entries;
  for (const std::string_view entry : split(text, ',')) {
    const size_t star = entry.find('*');
    std::optional<uint32_t> count = 1;
    if (star != std::string_view::npos)
      count = parse_number<uint32_t>(trim(entry.substr(star + 1)));
    if (!count || *count == 0 || *count > kMostCopies) {
      throw UserError(
          fmt::format("the count in '{}' must be a whole number in 1..{}", entry, kMostCopies));
    }
    entries.push_back({parse_engine(entry.substr(0, star)), *count});
    if (const EngineKind& kind = *entries.back().engine.kind; kind.abilities.lists_models)
      throw UserError(fmt::format("{} cannot be in a portfolio: --models starts it", kind.name));
  }
  return entries;
}

}  // namespace posse
