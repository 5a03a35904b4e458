// What a kind of engine declares about itself. Nothing outside its file tests its name.
#pragma once

#include <algorithm>
#include <cassert>

#include "engine/engine.hpp"
#include "engine/footprint.hpp"

namespace posse {

using Ability = bool (*)(const Options&);
constexpr bool always(const Options& /*options*/) { return true; }
constexpr bool never(const Options& /*options*/) { return false; }

/// For a footprint that does not depend on the options.
template <Footprint kFootprint>
constexpr Footprint takes(const Options& /*options*/) {
  return kFootprint;
}

/// Where an engine stands in a portfolio that the user has listed.
struct PlaceInList {
  uint64_t index = 0;
  /// Whether an earlier engine comes from the same entry.
  bool is_copy = false;
  /// The options that the user wrote out.
  std::span<const std::string_view> given;
};

/// Reasoning that Posse cannot write as a proof.
struct ProofLimit {
  /// What is lost, in words for people. The manual explains it under the same words.
  std::string_view loss;
  /// The option that a proof forces to `value`. If there is none, the engine keeps to the limit by
  /// itself whenever it has a log.
  std::string_view option = {};
  OptionValue value = {};
};

struct Abilities {
  /// Whether it answers on any formula, given time.
  Ability complete = never;
  /// Whether it obeys Context::must_forget.
  Ability forgets = never;
  /// Whether it obeys Context::must_save, and begins from the snapshot that it inherits. Such an
  /// engine also searches with Context::resident.
  Ability saves = never;
  /// Whether it answers Question::projection, and no other question. It is in no portfolio, and is
  /// never preprocessed.
  bool lists_models = false;
  /// Whether it listens to the port `cases`.
  bool divides_cases = false;
  /// Whether it does better on the formula as given than on a preprocessed one.
  bool prefers_original = false;
  /// For an engine whose seed is not enough to set it apart from others: changes its options.
  void (*diversify)(Options&, const PlaceInList&) = nullptr;
  /// For an engine that needs something outside Posse: throws a UserError if that is not there, or
  /// if the engine cannot take part in a proof and one is wanted.
  void (*check)(const Options&, bool proving) = nullptr;
  /// By this the planner judges how many engines fit on a host.
  Footprint (*footprint)(const Options&) = takes<kScoringFootprint>;
  /// Under a proof, it must log all that it derives in any other way.
  std::vector<ProofLimit> proof_limits = {};
  /// Further limits, within which its steps define no new variable and are all RUP. Each names an
  /// option, since a log does not say which proofs are wanted.
  std::vector<ProofLimit> extension_limits = {};
};

/// The names in a table, for the choices of an option or for a message.
template <class Rows>
std::vector<std::string_view> names_of(const Rows& rows) {
  std::vector<std::string_view> names;
  names.reserve(rows.size());
  for (const auto& row : rows) names.push_back(row.name);
  return names;
}

/// The row of a table that an option has chosen.
template <class Rows>
const auto& row_named(const Rows& rows, std::string_view name) {
  const auto row = std::ranges::find(rows, name, &Rows::value_type::name);
  assert(row != rows.end());
  return *row;
}

/// A row of the registry.
struct EngineKind {
  std::string_view name;
  std::string_view summary;
  Family family;
  OptionTable options;
  EngineFactory make;
  Abilities abilities = {};
};

}  // namespace posse
