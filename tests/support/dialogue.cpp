#include "support/dialogue.hpp"

#include <fmt/format.h>

#include <array>
#include <numeric>

#include "base/random.hpp"
#include "cnf/parity.hpp"
#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "support/brute_force.hpp"
#include "support/symmetric.hpp"

namespace posse::testing {
namespace {

using LineKind = Dialogue::Line::Kind;

/// The first simplifies at once and often, so that later lines meet removed variables.
constexpr std::array kDialoguePortfolios{
    "cdcl:simplify=2:lucky=false:probe-interval=1:eliminate-interval=1:reduce-interval=3",
    "auto",
    "classic",
    "symmetry,fold,cdcl:simplify=1",
    "walksat,dp:model-splitting=full,cdcl:simplify=1",
    "xor,counting",
    "brute,probsat",
    "lookahead,satz,probsat",
    "chsat,cdcl:cubes=true:cube-conflicts=1",
    "cdcl:original=false,paws",
    "ipasir:library=" POSSE_IPASIR_LIBRARY ",walksat"};

/// They may repeat a variable.
std::vector<int> draw_literals(uint32_t count, int variables, Random& random) {
  std::vector<int> literals(count);
  for (int& lit : literals)
    lit = (random.coin() ? 1 : -1) * (1 + static_cast<int>(random.below(variables)));
  return literals;
}

Dialogue::Line draw_line(const std::string& dialect, int variables, Random& random) {
  if (dialect == "inccnf" && random.chance(0.2))
    return {LineKind::Query, draw_literals(random.below(5), variables, random)};
  if (dialect != "inccnf" && random.chance(0.08))
    return {LineKind::Xor, draw_literals(1 + random.below(14), variables, random)};
  if ((dialect == "knf" || dialect == "cnf+") && random.chance(0.15)) {
    const uint32_t size = 1 + random.below(20);
    const bool at_most = dialect == "cnf+" && random.coin();
    const auto bound =
        static_cast<int>(random.below(random.chance(0.1) ? size + 2 : size * 2 / 3 + 1));
    return {at_most ? LineKind::AtMost : LineKind::AtLeast, draw_literals(size, variables, random),
            at_most ? std::max(0, static_cast<int>(size) - bound) : bound};
  }
  const uint32_t size = random.chance(0.02) ? random.below(2) : 2 + random.below(3);
  return {LineKind::Clause, draw_literals(size, variables, random)};
}

/// It soon has a smaller formula to give, but lacks the techniques that would solve it on the way.
constexpr const char* kQuickCdcl =
    "cdcl:simplify=1:lucky=false:sweep=false:circuit=false:congruence=false:vivify=false:"
    "backbone=false:probe-interval=1:eliminate-interval=1";
/// Each is listed after that, but for the first two.
constexpr std::array kEpochCompanions{"auto",
                                      "cdcl:simplify=1",
                                      "",
                                      "",
                                      ":guided=true,hsat:averaging=true",
                                      ",dp:branch=matrix-order",
                                      ",symmetry,fold",
                                      ",satz,gsat",
                                      ",lookahead",
                                      ",counting,chsat",
                                      ",cdcl:cubes=true:cube-conflicts=1",
                                      ",cdcl:original=false,walksatz"};

/// Random parities that hold in a hidden model.
Formula planted_parities(Var variables, Random& random) {
  const Assignment hidden = random_assignment(variables, random);
  ClauseList clauses;
  for (Var first = 0; first < variables; ++first) {
    std::vector<Lit> literals{Lit(first, true)};
    while (literals.size() < kLongestUncutParity)
      literals.emplace_back(random.below(variables), true);
    Parity parity = Parity::of(literals);
    parity.odd =
        std::ranges::count_if(parity.vars, [&](Var var) { return hidden[var] != 0; }) % 2 == 1;
    encode_parity(std::move(parity), variables, clauses);
  }
  return {variables, std::move(clauses)};
}

/// On variables of its own. With `unless`, each clause also has that literal.
void add_ballast(Dialogue& dialogue, const Formula& part, int unless = 0) {
  for (std::vector<int>& clause : numbers_of(part)) {
    for (int& lit : clause) lit += lit > 0 ? dialogue.all_variables : -dialogue.all_variables;
    if (unless != 0) clause.push_back(unless);
    dialogue.ballast.push_back(std::move(clause));
  }
  dialogue.all_variables += static_cast<int>(part.variables());
}

std::string words_of(const std::vector<int>& numbers) {
  return fmt::to_string(fmt::join(numbers, " "));
}

}  // namespace

Dialogue Dialogue::draw(uint64_t seed) {
  Random random(seed);
  Dialogue dialogue;
  dialogue.dialect = std::array{"inccnf", "cnf", "inccnf", "knf", "cnf+"}[seed % 5];
  const int variables = dialogue.variables = 1 + static_cast<int>(random.below(11));
  dialogue.all_variables = variables;
  const bool has_queries = dialogue.dialect == "inccnf";
  const uint32_t count = random.below((has_queries ? 6 : 3) * variables);
  for (uint32_t i = 0; i < count; ++i) {
    // A series gains variables as it goes.
    const int known = has_queries ? std::min(variables, 3 + static_cast<int>(i) / 2) : variables;
    dialogue.lines.push_back(draw_line(dialogue.dialect, known, random));
  }
  if (has_queries) dialogue.lines.push_back({LineKind::Query, {variables}});

  dialogue.ranks = 1 + random.below(4);
  Request& request = dialogue.request;
  request.settings.portfolio = kDialoguePortfolios[random.below(kDialoguePortfolios.size())];
  request.settings.seed = seed;
  request.settings.deterministic = random.coin();
  if (random.chance(0.8)) request.settings.solo_seconds = random.coin() ? 0 : 1e-7;
  if (random.chance(0.4))
    request.assumptions = literals_of(draw_literals(random.below(4), variables, random));
  if (random.chance(has_queries ? 0.3 : 0.6))
    request.models = random.chance(0.7) ? UINT64_MAX : 1 + random.below(20);
  if (request.models && random.coin()) {
    request.projection.emplace();
    for (int var = 0; var < variables; ++var) {
      if (random.coin()) request.projection->push_back(static_cast<Var>(var));
    }
  }
  if (random.chance(0.3)) dialogue.phases = draw_literals(1 + random.below(12), variables, random);
  if (random.chance(0.15)) dialogue.interrupt_every = 2 + random.below(9);
  return dialogue;
}

Dialogue Dialogue::draw_with_epochs(uint64_t seed) {
  Dialogue dialogue = draw(seed);
  Random random(combine(seed, 1));
  dialogue.gate = ++dialogue.all_variables;
  const Var holes = 6 + random.below(2);
  add_ballast(dialogue, pigeons(holes + 1, holes), -dialogue.gate);
  add_ballast(dialogue, planted_parities(24 + random.below(10), random));
  dialogue.boundaries = 1 + random.below(8);
  // Each query has all the work of a case, so only the last three stay.
  auto queries = std::ranges::count(dialogue.lines, LineKind::Query, &Line::kind);
  std::erase_if(dialogue.lines,
                [&](const Line& line) { return line.kind == LineKind::Query && queries-- > 3; });
  dialogue.ranks = 2 + random.below(3);

  Request& request = dialogue.request;
  const uint32_t choice = random.below(kEpochCompanions.size());
  request.settings.portfolio = std::string(choice < 2 ? "" : kQuickCdcl) + kEpochCompanions[choice];
  request.settings.solo_seconds = 0;
  request.settings.deterministic = random.chance(0.75);
  request.settings.round_scale = random.coin() ? 0.004 : 0.01;
  if (dialogue.dialect != "inccnf" && random.chance(0.7)) {
    request.assumptions.reset();
    request.models.reset();
    request.projection.reset();
    // Most of these inputs have a model.
    while (random.chance(0.7))
      dialogue.lines.push_back(
          {LineKind::Clause, draw_literals(random.below(2), dialogue.variables, random)});
    dialogue.proves = random.chance(0.8);
    request.settings.lrat = dialogue.proves && random.coin();
    request.settings.extension = random.chance(0.9);
    dialogue.resumes = random.chance(0.3);
    request.checkpoint_interval = random.coin() ? 0 : 60;
  }
  dialogue.interrupt_every = dialogue.resumes || random.chance(0.05) ? 10 + random.below(60) : 0;
  if (request.models && !request.projection) {
    request.projection.emplace(dialogue.variables);
    std::iota(request.projection->begin(), request.projection->end(), 0);
  }
  return dialogue;
}

Dialogue Dialogue::draw_symmetric(uint64_t seed) {
  Random random(combine(seed, 2));
  Dialogue dialogue;
  const auto is_series = [&] {
    return dialogue.dialect == "inccnf" || dialogue.request.assumptions || dialogue.request.models;
  };
  while (dialogue.variables < 6 || (is_series() && random.chance(0.75)))
    dialogue = draw_with_epochs(random.next() >> 32);
  std::vector<Line> lines;
  const auto variables = static_cast<Var>(dialogue.variables);
  for (std::vector<int>& clause : numbers_of(symmetric_formula(variables, seed % 2 == 0, random)))
    lines.push_back({LineKind::Clause, std::move(clause)});
  if (dialogue.dialect == "inccnf") {
    lines.push_back({LineKind::Query});
    std::ranges::copy_if(dialogue.lines, std::back_inserter(lines), [&](const Line& line) {
      return line.kind == LineKind::Query || random.chance(0.1);
    });
  }
  dialogue.lines = std::move(lines);
  // Cuts would refute pigeons before any epoch could begin. Here random clauses take the symmetry
  // from the parities, and each of their few models satisfies those with a probability of 10^-11.
  dialogue.ballast.clear();
  const Var size = 34 + random.below(6);
  dialogue.gate = dialogue.all_variables = dialogue.variables + 1;
  add_ballast(dialogue, random_ksat(3, size, 190, random), -dialogue.gate);
  dialogue.all_variables = dialogue.gate;
  add_ballast(dialogue, planted_parities(size, random));
  dialogue.boundaries = random.below(4);
  dialogue.ranks = 1 + random.below(4);
  std::string& portfolio = dialogue.request.settings.portfolio;
  if (portfolio != "auto") {
    const bool is_complete = random.chance(0.2);
    portfolio += fmt::format(",symmetry:least-worth=0:complete={}:proof-lemmas={},walksat",
                             is_complete, random.chance(0.2) ? 500 : 1'000'000);
  }
  return dialogue;
}

std::string Dialogue::text() const {
  std::string text = "p " + dialect;
  if (dialect != "inccnf")
    text += fmt::format(" {} {}", all_variables, ballast.size() + lines.size());
  for (const std::vector<int>& clause : ballast) text += fmt::format("\n{} 0", words_of(clause));
  for (const auto& [kind, literals, bound] : lines) {
    const std::string words = words_of(literals);
    if (kind == LineKind::AtMost || (kind == LineKind::AtLeast && dialect == "cnf+")) {
      text += fmt::format("\n{} {}= {}", words, kind == LineKind::AtMost ? '<' : '>', bound);
    } else if (kind == LineKind::AtLeast) {
      text += fmt::format("\nk {} {} 0", bound, words);
    } else if (kind == LineKind::Clause && gate != 0) {
      text += fmt::format("\n{} {} 0", words, gate);
    } else {
      const char* mark = kind == LineKind::Xor ? "x" : "a ";
      text += fmt::format("\n{}{} 0", kind == LineKind::Clause ? "" : mark, words);
    }
  }
  return text + "\n";
}

std::string Dialogue::command() const {
  const Settings& settings = request.settings;
  std::string text = fmt::format("posse-run -n {} --portfolio {} --seed {} --deterministic={}",
                                 ranks, settings.portfolio, settings.seed, settings.deterministic);
  if (settings.solo_seconds) text += fmt::format(" --solo {}", *settings.solo_seconds);
  if (request.models) text += fmt::format(" --models {}", *request.models);
  if (request.assumptions) {
    text += " --assume '";
    for (const Lit lit : *request.assumptions) text += fmt::format("{} ", lit.dimacs());
    text += "'";
  }
  if (request.projection) {
    text += " --project '";
    for (const Var var : *request.projection) text += fmt::format("{} ", var + 1);
    text += "'";
  }
  return fmt::format("{} # phases: {}; interrupted every {}; boundaries {}; proves {}, resumes {}",
                     text, words_of(phases), interrupt_every, boundaries, proves, resumes);
}

Dialogue shrunk(Dialogue dialogue, const std::function<bool(const Dialogue&)>& fails) {
  // The last line of a series names its highest variable.
  const size_t kept = dialogue.dialect == "inccnf" ? 1 : 0;
  for (size_t i = dialogue.lines.size() - kept; i-- > 0;) {
    Dialogue shorter = dialogue;
    shorter.lines.erase(shorter.lines.begin() + static_cast<ptrdiff_t>(i));
    if (fails(shorter)) dialogue = std::move(shorter);
  }
  return dialogue;
}

}  // namespace posse::testing
