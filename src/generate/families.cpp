#include "generate/families.hpp"

#include <cmath>

#include "base/text.hpp"
#include "generate/crafted.hpp"
#include "generate/graphs.hpp"
#include "generate/random_formulas.hpp"
#include "generate/size_check.hpp"

namespace posse {
namespace {

uint32_t number(const Options& options, std::string_view name) {
  return static_cast<uint32_t>(options.count(name));
}

OptionSpec size_option(std::string_view name, int64_t initial, double min, std::string_view help) {
  return count_option(name, initial, min, kMaxVariables, help);
}

OptionTable random_options(OptionSpec lengths) {
  return {std::move(lengths), size_option("vars", 250, 1, "variables"),
          real_option("ratio", 4.26, 0, 1e9, "clauses per variable"),
          count_option("clauses", -1, -1, kMaxClauses, "clauses; -1: by the ratio")};
}

Formula draw(std::span<const uint32_t> lengths, Rejection rejection, const Options& options,
             Random& random) {
  const Var variables = number(options, "vars");
  int64_t clauses = std::get<int64_t>(options["clauses"]);
  if (clauses < 0) clauses = std::llround(options.real("ratio") * variables);
  return random_formula(lengths, variables, static_cast<uint64_t>(clauses), rejection, random);
}

template <Rejection kRejection>
Formula fixed_length(const Options& options, Random& random) {
  const uint32_t k = number(options, "k");
  return draw({&k, 1}, kRejection, options, random);
}

Formula mixed(const Options& options, Random& random) {
  std::vector<uint32_t> lengths;
  for (const std::string_view piece : split(options.choice("lengths"), '-')) {
    const auto length = parse_number<uint32_t>(piece);
    if (!length)
      throw UserError(fmt::format("lengths takes numbers joined by '-', such as 2-3-3, not '{}'",
                                  options.choice("lengths")));
    lengths.push_back(*length);
  }
  return draw(lengths, Rejection::None, options, random);
}

Formula krishnamurthy(const Options& options, Random& /*random*/) {
  const uint32_t n = number(options, "n");
  if (options.choice("kind") == "source") return no_source(n);
  if (options.choice("kind") == "chessboard") return mutilated_chessboard(n);
  if (n > 4) throw UserError("the Ramsey number R(n, n) is known only up to n = 4");
  return ramsey(n == 4 ? 18 : (n == 3 ? 6 : 2), n, n);
}

Formula quasigroup(const Options& options, Random& random) {
  const uint32_t order = number(options, "order");
  int64_t holes = std::get<int64_t>(options["holes"]);
  if (holes < 0)
    holes = std::min<int64_t>(int64_t{order} * order, std::llround(1.6 * std::pow(order, 1.55)));
  return quasigroup_with_holes(order, static_cast<uint32_t>(holes), random);
}

std::vector<FormulaFamily> list_families() {
  const OptionTable ksat = random_options(size_option("k", 3, 1, "clause length"));
  return {
      {"random", "fixed-length random k-SAT", ksat, fixed_length<Rejection::None>},
      {"no-positive", "random k-SAT without positive clauses; satisfiable", ksat,
       fixed_length<Rejection::AllPositive>},
      {"planted", "random k-SAT with a hidden model", ksat,
       fixed_length<Rejection::FalseUnderPlant>},
      {"mixed", "random clauses of mixed lengths",
       random_options(text_option("lengths", "2-3", "equally likely lengths, such as 2-4-4")),
       mixed},
      {"pigeons",
       "more pigeons than holes is unsatisfiable",
       {size_option("holes", 8, 1, "holes"),
        size_option("pigeons", 0, 0, "pigeons; 0: one more than holes")},
       [](const Options& options, Random&) {
         const uint32_t holes = number(options, "holes");
         return pigeons(options.count("pigeons") > 0 ? number(options, "pigeons") : holes + 1,
                        holes);
       }},
      {"queens",
       "the n-queens problem",
       {size_option("n", 8, 1, "queens")},
       [](const Options& options, Random&) { return queens(number(options, "n")); }},
      {"ramsey",
       "edge colourings without one-coloured cliques",
       {size_option("vertices", 17, 2, "vertices"),
        size_option("red", 4, 2, "forbidden red clique"),
        size_option("blue", 4, 2, "forbidden blue clique")},
       [](const Options& options, Random&) {
         return ramsey(number(options, "vertices"), number(options, "red"),
                       number(options, "blue"));
       }},
      {"krishnamurthy",
       "tricky formulas; unsatisfiable",
       {choice_option("kind", {"source", "chessboard", "ramsey"}, "source", "the statement"),
        size_option("n", 4, 2, "vertices, side of the board, or clique size")},
       krishnamurthy},
      {"dubois",
       "a ring of XORs; unsatisfiable",
       {size_option("degree", 20, 1, "a third of the variables")},
       [](const Options& options, Random&) { return dubois(number(options, "degree")); }},
      {"colouring",
       "colouring of a random graph",
       // Every pair of vertices is tried, however few become edges.
       {count_option("vertices", 50, 1, 50'000, "vertices"),
        size_option("colours", 4, 1, "colours"),
        real_option("density", 0.15, 0, 1, "probability of an edge"),
        flag_option("planted", false, "hide a colouring in the graph"),
        flag_option("asymmetric", false, "planted, with a few vertices of much higher degree")},
       [](const Options& options, Random& random) {
         return colouring(
             {number(options, "vertices"), number(options, "colours"), options.real("density"),
              options.flag("planted"), options.flag("asymmetric")},
             random);
       }},
      {"quasigroup",
       "a Latin square with holes to fill in; satisfiable",
       {count_option("order", 20, 1, 300, "rows, columns and symbols"),
        count_option("holes", -1, -1, 90'000, "empty cells; -1: about as many as are hardest")},
       quasigroup},
      {"tseitin",
       "parity constraints on a random regular graph",
       {size_option("vertices", 50, 3, "vertices"),
        count_option("degree", 4, 2, 16, "edges at each"),
        flag_option("satisfiable", false, "make the parities add up")},
       [](const Options& options, Random& random) {
         return tseitin(number(options, "vertices"), number(options, "degree"),
                        !options.flag("satisfiable"), random);
       }},
  };
}

}  // namespace

const std::vector<FormulaFamily>& formula_families() {
  static const std::vector<FormulaFamily> families = list_families();
  return families;
}

}  // namespace posse
