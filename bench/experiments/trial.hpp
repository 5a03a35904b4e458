// What the papers' experiments share. Budgets are in ticks, so the figures are the same on any
// machine.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "engine/engine.hpp"

namespace posse::papers {

struct Trial {
  Outcome outcome;
  Counters counters;
  Ticks ticks;

  bool solved() const { return outcome == Outcome::Model || outcome == Outcome::Refuted; }
};

/// One engine alone, for at most `seconds` of work. A wrong model throws.
Trial run_trial(const std::string& spec, const Formula& formula, uint64_t seed,
                double seconds = 1e6);

struct Sample {
  std::vector<Trial> trials;

  size_t solved() const;
  /// Over the solved trials.
  double mean(uint64_t Counters::*counter) const;
  /// "solved/runs | mean"
  std::string cells(uint64_t Counters::*counter) const;
};

/// Up to `most` trials with the seeds 1, 2, ..., each of at most `each` seconds. After `least`
/// trials it stops once they have taken `budget` seconds.
Sample repeat(const std::string& spec, const Formula& formula, size_t least, size_t most,
              double budget, double each = 1e6);

/// Satisfiable random 3-SAT at 4.3 clauses per variable.
std::vector<Formula> satisfiable_random(Var variables, size_t count);

/// A file of POSSE_CORPUS, without its ending; nothing if it is not there.
std::optional<Formula> corpus_file(const std::string& name);

using Row = std::function<std::string()>;

/// Computes the rows on all cores and prints a Markdown table. Cells are separated by " | ".
void print_table(const std::string& title, const std::string& head, const std::vector<Row>& rows);

/// `effort` scales the budgets of the slow rows.
void gent_walsh(double effort);
void habet_et_al(double effort);
void hao_tetart(double effort);
void selman_kautz(double effort);
void sun(double effort);

}  // namespace posse::papers
