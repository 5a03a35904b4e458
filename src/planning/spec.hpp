// The portfolio language: `name[:key=value]...[*count]`, comma-separated.
#pragma once

#include "engine/kind.hpp"

namespace posse {

/// An engine with its options.
struct EngineSpec {
  const EngineKind* kind = nullptr;
  Options options;
  /// The options that were written out.
  std::vector<std::string_view> given = {};

  bool complete() const { return kind->abilities.complete(options); }
  /// In the portfolio language, with only the options that differ from their defaults.
  std::string text() const;
};

/// Parses `name[:key=value]...`. Throws a UserError.
EngineSpec parse_engine(std::string_view text);

struct SpecEntry {
  EngineSpec engine;
  uint32_t count;
};

/// Throws a UserError.
std::vector<SpecEntry> parse_portfolio(std::string_view text);

}  // namespace posse
