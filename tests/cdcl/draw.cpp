#include "draw.hpp"

#include <algorithm>
#include <numeric>

#include "shapes.hpp"

namespace posse::cdcl::tester {
namespace {

/// Below 2^bits, with each length about as likely.
uint64_t of_any_length(Random& random, uint32_t bits) {
  return random.below(uint64_t{1} << (1 + random.below(bits)));
}

/// `off` is the chance of a technique being off. If `sparing`, the others get only a few steps.
OptionValue draw_value(const OptionSpec& spec, double off, bool sparing, Random& random) {
  if (std::holds_alternative<bool>(spec.initial)) {
    if (spec.name == "check") return random.chance(0.6);
    // Luck solves too many small formulas.
    return !random.chance(spec.name == "lucky" || spec.name == "phase" ? 0.6 : off);
  }
  if (!spec.choices.empty()) return std::string(spec.choices[random.below(spec.choices.size())]);
  if (std::holds_alternative<int64_t>(spec.initial)) {
    if (random.chance(0.05)) return spec.initial;
    const auto extra = static_cast<double>(random.coin() ? 0 : of_any_length(random, 4));
    return static_cast<int64_t>(std::min(spec.min + extra, spec.max));
  }
  if (!spec.name.ends_with("-effort")) return spec.min + random.real() * (spec.max - spec.min);
  // A millionth is some steps. Only a walk uses up whatever it gets.
  if (sparing || spec.name == "walk-effort")
    return static_cast<double>(of_any_length(random, 9)) / 1e6;
  if (random.coin()) return spec.initial;
  return static_cast<double>(of_any_length(random, 22)) / 1e6;
}

class Script {
 public:
  explicit Script(uint64_t seed) : random_(seed), shapes_(random_) { test_.seed = seed; }

  Case draw() {
    // Simplification alone solves most small formulas, so some cases are made for the search.
    const bool searches = random_.chance(0.16);
    draw_options(searches && random_.chance(0.8));
    scale_ = random_.chance(0.015) ? 4 : random_.chance(0.1) ? 3 : 1 + random_.below(2);
    // Without a proof, each export costs the oracle a search.
    if (random_.chance(test_.tracing == Tracing::None ? 0.04 : 0.6))
      push({Action::Export, 1 + of_any_length(random_, 4)});
    if (searches) add(shapes_.draw_knot(scale_));
    for (uint32_t pieces = (searches ? 0 : 1) + random_.below(2); pieces > 0; --pieces)
      add(shapes_.draw_piece(scale_));
    for (uint64_t trifles = of_any_length(random_, searches ? 1 : 3); trifles > 0; --trifles)
      add(shapes_.draw_trifle());
    if (random_.coin()) random_.shuffle(test_.steps);
    if (searches) draw_slices();
    for (uint64_t calls = of_any_length(random_, 4); calls > 0; --calls) draw_call();
    draw_end();
    if (random_.coin()) rename_variables();
    return std::move(test_);
  }

 private:
  void push(Step step) { test_.steps.push_back(std::move(step)); }

  void draw_options(bool sparing) {
    // Without a few techniques, the others get what those would have taken.
    const double off = std::array{0.0, 0.15, 0.4, 0.7}[random_.below(4)];
    for (const OptionSpec& spec : option_table())
      test_.options.emplace_back(spec.name, draw_value(spec, off, sparing, random_));
    if (random_.chance(0.6))
      test_.tracing = random_.chance(0.2) ? Tracing::Antecedents : Tracing::Plain;
  }

  void add(const ClauseList& clauses) {
    for (const Clause clause : clauses) {
      Step step{Action::Add, 0, 0, {clause.begin(), clause.end()}};
      random_.shuffle(step.literals);
      if (random_.chance(0.01)) push(step);
      push(std::move(step));
      added_.add(clause);
    }
  }

  /// Mostly the last ones, or some of them and others.
  void change_assumptions() {
    if (random_.coin()) return;
    assumptions_.resize(random_.below(assumptions_.size() + 1));
    for (uint64_t more = of_any_length(random_, random_.coin() ? 1 : 3); more > 0; --more)
      assumptions_.push_back(shapes_.any_literal());
  }

  /// The end of a chain of resolutions, or a guess.
  std::vector<Lit> likely_consequence() {
    std::vector<Lit> clause;
    if (added_.empty() || random_.chance(0.3)) {
      for (uint32_t i = random_.below(6); i > 0; --i) clause.push_back(shapes_.any_literal());
      return clause;
    }
    const Clause start = added_[random_.below(added_.size())];
    clause.assign(start.begin(), start.end());
    const auto clashes = [&](Lit lit) { return std::ranges::count(clause, ~lit) > 0; };
    for (uint64_t tries = of_any_length(random_, 6); tries > 0; --tries) {
      const Clause other = added_[random_.below(added_.size())];
      if (std::ranges::count_if(other, clashes) != 1) continue;
      const Lit pivot = *std::ranges::find_if(other, clashes);
      clause.insert(clause.end(), other.begin(), other.end());
      std::erase_if(clause, [&](Lit lit) { return lit.var() == pivot.var(); });
    }
    if (!clause.empty() && random_.chance(0.3)) clause.erase(clause.begin());
    return clause;
  }

  void draw_imports(uint32_t count) {
    for (; count > 0; --count) push({Action::Import, random_.below(8), 0, likely_consequence()});
  }

  /// Short searches, with imports on the trails that they leave.
  void draw_slices() {
    change_assumptions();
    for (uint32_t slices = 1 + random_.below(4); slices > 0; --slices) {
      if (random_.coin())
        push({Action::Solve, 1 + of_any_length(random_, 4), 0, assumptions_});
      else
        push({Action::Solve, 0, 1 + of_any_length(random_, 13), assumptions_});
      draw_imports(random_.below(3));
    }
  }

  void draw_call() {
    const uint32_t roll = random_.below(100);
    if (roll < 25) return draw_slices();
    if (roll < 45) return push({Action::Simplify, random_.chance(0.2) ? 3U : 1U});
    if (roll < 60) return add(shapes_.draw_trifle());
    if (roll < 65) return add(shapes_.draw_piece(1));
    if (roll < 72) return draw_imports(2);
    if (roll < 76) return push({Action::SetPhases, random_.below(1000)});
    if (roll < 80) return push({Action::Best});
    if (roll < 83) return push({Action::HalveLearned});
    if (roll < 85) return push({Action::Throw, 1 + of_any_length(random_, 3)});
    change_assumptions();
    push({Action::Solve, random_.chance(0.1) ? UINT64_MAX : 0, 0, assumptions_});
  }

  void draw_end() {
    if (random_.chance(0.9)) return push({Action::Solve});
    std::ranges::find(test_.options, "factor", &Options::Entry::first)->second = false;
    push({Action::Simplify, random_.below(3)});
    push({Action::TakeSimplified, random_.below(1000)});
  }

  /// Also leaves some numbers unused.
  void rename_variables() {
    std::vector<Var> names(std::min(test_.variables() + random_.below(4), kMostCaseVariables));
    std::iota(names.begin(), names.end(), 0);
    random_.shuffle(names);
    for (Step& step : test_.steps) {
      for (Lit& lit : step.literals) lit = Lit(names[lit.var()], lit.positive());
    }
  }

  Random random_;
  Shapes shapes_;
  uint32_t scale_ = 1;
  Case test_;
  ClauseList added_;
  std::vector<Lit> assumptions_;
};

}  // namespace

Case draw_case(uint64_t seed) { return Script(seed).draw(); }

}  // namespace posse::cdcl::tester
