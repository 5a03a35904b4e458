// What a kind of engine declares about itself. Nothing outside its file tests its name.
#pragma once

#include "engine/engine.hpp"
#include "engine/footprint.hpp"
#include "proof/variables.hpp"

namespace posse {

/// The setting of a flag or a choice.
struct OptionSetting {
  std::string_view option;
  OptionValue value;
};

/// A setting that a proof forces on an engine, because the others reason without logging.
struct ProofRestriction {
  OptionSetting setting;
  /// What is lost, in words for people.
  std::string_view loss;
};

/// An engine's need for variables of its own in a proof. Those of two engines with the same owner
/// would clash, so only the first of a run keeps them.
struct ProofDefinitions {
  ProofVariables::Owner owner;
  /// The flag without which it defines none. If that is empty, the later engines are left out.
  std::string_view flag;
  std::string_view loss;
};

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

struct Abilities {
  /// Whether it answers on any formula, given time.
  Ability complete = never;
  /// Whether it obeys Context::must_forget.
  Ability forgets = never;
  /// Whether it logs all that it derives, under these restrictions. If not, a proof leaves it out.
  bool logs_proof = true;
  std::vector<ProofRestriction> under_proof = {};
  std::optional<ProofDefinitions> defines = {};
  /// Whether it does better on the formula as given than on a preprocessed one.
  bool prefers_original = false;
  /// For an engine whose seed is not enough to set it apart from others: changes its options.
  void (*diversify)(Options&, const PlaceInList&) = nullptr;
  /// By this the planner judges how many engines fit on a host.
  Footprint (*footprint)(const Options&) = takes<kScoringFootprint>;
};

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
