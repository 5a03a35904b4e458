#pragma once

#include <set>

#include "planning/job.hpp"
#include "planning/slot.hpp"

namespace posse {

/// What a message about Plan::switched_off begins with.
constexpr const char* kSwitchedOff = "--proof switches off what it cannot log: ";

/// Whether the engine searches a simplified copy of the formula.
bool is_preprocessed(const EngineSpec& engine, const Settings& settings);

/// Whether it is a CDCL search of the formula as given. Only that can be saved, or be kept for the
/// next query.
bool keeps_its_solver(const EngineSpec& engine, const Settings& settings);

/// Whether it has the input in place of the job's simplified formula. Elimination hides the
/// structure that an analysis looks for, and makes the clauses long for a local search.
bool searches_input(const EngineSpec& engine, const Job& job);

/// Whether on so many `ranks` one CDCL engine simplifies for all, and the others wait for its
/// formula until the next epoch.
bool has_simplifier(const Job& job, uint32_t ranks);

FormulaSize size_of(const Formula& formula);
/// The most memory that the engine declares, with that of its preprocessor.
uint64_t footprint_bytes(const EngineSpec& engine, const Job& job);

/// Throws a UserError if an engine of the portfolio lacks something that it needs on this host.
void check_engines(const Settings& settings);

/// Who runs what. A rank's slots are computed without listing those of the others.
class Plan {
 public:
  /// Throws a UserError for a portfolio that cannot run on `ranks` ranks.
  Plan(const Job& job, uint32_t ranks);

  std::vector<Slot> slots(uint32_t rank) const;
  /// What the portfolio has and a proof rules out, as a list for people; empty if nothing.
  std::string switched_off() const;
  /// What the choice rests on, as lines for people.
  const std::vector<std::string>& explanation() const { return explanation_; }

 private:
  void choose(const Job& job, uint32_t ranks);

  bool proving_;
  bool extension_;
  uint32_t telling_ranks_;  // the first so many have every kind of slot
  std::set<std::string_view> switched_off_;
  std::function<std::vector<Slot>(uint32_t)> slots_;
  std::vector<std::string> explanation_;
};

}  // namespace posse
