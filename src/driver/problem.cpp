#include "driver/problem.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/distinct.hpp"
#include "base/text.hpp"
#include "cnf/answer.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

void check_variable(Var var, const Input& input, std::string_view source) {
  // A series in a pipe may bring the variable later.
  if (var < input.variables || input.feed) return;
  throw UserError(fmt::format("{}: there is no variable {}; the formula has {}", source, var + 1,
                              input.variables));
}

std::optional<std::vector<Var>> projection_of(const Request& request, const Input& input) {
  if (!request.models || (!request.projection && !input.shown)) return std::nullopt;
  if (!request.projection && !input.shown->fault.empty()) throw UserError(input.shown->fault);
  std::vector<Var> shown = request.projection ? *request.projection : input.shown->variables;
  sort_distinct(shown);
  if (!shown.empty())
    check_variable(shown.back(), input, request.projection ? "--project" : "'c p show' or 'c ind'");
  return shown;
}

std::vector<Lit> read_phases(const std::string& path, Input& input) {
  if (path.empty()) return {};
  std::vector<Lit> phases = read_values(open_file(path), path);
  if (phases.empty()) throw UserError(path + ": there are no values to start from");
  if (std::erase_if(phases, [&](Lit lit) { return lit.var() >= input.variables; }) > 0) {
    input.warnings.push_back(
        fmt::format("{}: the formula has {}, and the values of others are ignored", path,
                    counted(input.variables, "variable")));
  }
  return phases;
}

/// Throws a UserError if the request also has what only a plain run can do.
bool is_series(const Request& request, const Input& input) {
  if (input.queries.empty() && !request.assumptions && !request.models) return false;
  const auto refuse = [&](bool wanted, std::string_view option) {
    if (!wanted) return;
    const char* flag = request.models ? "--models" : "--assume";
    throw UserError(fmt::format("{} cannot be combined with {}", option,
                                input.queries.empty() ? flag : "the queries of 'p inccnf'"));
  };
  refuse(request.settings.proving, request.proof_in_parts ? "--proof-parts" : "--proof");
  refuse(request.settings.checkpointing, "--checkpoint");
  refuse(request.settings.counting_falsifications, "--falsifications");
  for (const Lit lit : request.assumptions.value_or(Cube()))
    check_variable(lit.var(), input, "--assume");
  return true;
}

}  // namespace

Problem make_problem(const Request& request, Input input) {
  Problem result;
  result.input = std::move(input);
  const Formula& formula = result.input.formula;
  result.is_series = is_series(request, result.input);
  result.shown = projection_of(request, result.input);
  result.phases = read_phases(request.phases_path, result.input);
  result.stamp = FormulaStamp::of(formula);
  for (const Clause clause : formula)
    result.falsified_by_zeros += std::ranges::all_of(clause, &Lit::positive) ? 1 : 0;
  return result;
}

}  // namespace posse
