#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace posse {

enum class Family { Local, Tree, Learning, Structure };

/// What an engine has done. docs/reference/formats.md defines each counter.
struct Counters {
  uint64_t flips = 0;
  uint64_t tries = 0;
  uint64_t clauses_exported = 0;
  uint64_t clauses_imported = 0;
  uint64_t imports_used = 0;
  uint64_t seeded_restarts = 0;
  uint64_t nodes = 0;
  uint64_t subtrees_refuted = 0;
  uint64_t conflicts = 0;
  uint64_t iterations = 0;
  uint64_t clause_sheddings = 0;
  /// The counts of the solvers inside the engine, if it has any. session/solver_counts.hpp names
  /// them.
  std::vector<uint64_t> inner = {};

  bool operator==(const Counters&) const = default;
};

struct CounterField {
  std::string_view name;
  uint64_t Counters::*member;
  /// The family that reports it even when it is 0, unless all do.
  std::optional<Family> family = std::nullopt;
};

constexpr std::array<CounterField, 11> kCounterFields{{
    {"flips", &Counters::flips},
    {"tries", &Counters::tries},
    {"clauses_exported", &Counters::clauses_exported},
    {"clauses_imported", &Counters::clauses_imported},
    {"seeded_restarts", &Counters::seeded_restarts},
    {"nodes", &Counters::nodes, Family::Tree},
    {"subtrees_refuted", &Counters::subtrees_refuted, Family::Tree},
    {"conflicts", &Counters::conflicts, Family::Learning},
    {"imports_used", &Counters::imports_used, Family::Learning},
    {"iterations", &Counters::iterations, Family::Learning},
    {"clause_sheddings", &Counters::clause_sheddings, Family::Learning},
}};

}  // namespace posse
