#include "driver/script.hpp"

#include <numeric>

namespace posse {
namespace {

class Script {
 public:
  Script(const Request& request, const Problem& problem, Series& series, Client& client)
      : request_(request), problem_(problem), series_(series), client_(client) {}

  ScriptResult play() && {
    const Input& input = problem_.input;
    const std::vector<InputQuery> whole{{input.formula.size(), input.variables}};
    // A variable may cancel out of an XOR, and so be in no clause.
    if (!input.constraints.empty()) series_.declare(input.formula.variables());
    Verdict last;
    for (const InputQuery& query : input.queries.empty() ? whole : input.queries) {
      last = ask(query);
      if (last.failed) break;
    }
    result_.run = series_.result();
    last.winner = result_.run.verdict.winner;
    last.reached_at = result_.run.verdict.reached_at;
    result_.run.verdict = std::move(last);
    return std::move(result_);
  }

 private:
  Verdict ask(const InputQuery& query) {
    for (; added_ < query.clauses; ++added_) series_.add(problem_.input.formula[added_]);
    std::vector<Lit> assumptions = request_.assumptions.value_or(Cube());
    assumptions.insert(assumptions.end(), query.assumptions.begin(), query.assumptions.end());
    Var listed = query.variables;
    for (const Lit lit : assumptions) listed = std::max(listed, lit.var() + 1);
    if (problem_.shown && !problem_.shown->empty())
      listed = std::max(listed, problem_.shown->back() + 1);
    // Else a header could make it allocate for variables that occur nowhere.
    if (request_.models) series_.declare(listed);

    const uint64_t runs = series_.runs();
    const bool is_first = result_.answers.empty();
    Verdict verdict =
        series_.solve(assumptions, is_first ? problem_.job.question.phases : Clause());
    if (verdict.failed) return verdict;
    ++result_.answers[verdict.status];
    result_.woken += series_.runs() - runs;
    client_.on_answer(verdict, listed);
    if (verdict.status == Status::Unknown) result_.incomplete = verdict.reason;
    if (verdict.status != Status::Satisfiable || !request_.models) return verdict;
    Verdict end = list_models(listed);
    return end.failed ? end : verdict;
  }

  Verdict list_models(Var listed) {
    std::vector<Var> shown(problem_.shown ? 0 : listed);
    std::iota(shown.begin(), shown.end(), 0);
    if (problem_.shown) shown = *problem_.shown;
    client_.on_listing(shown);
    Verdict end = series_.list(std::move(shown), *request_.models, [&](const PackedModels& models) {
      result_.models += models.size();
      client_.on_models(models);
    });
    if (end.status != Status::Unsatisfiable) result_.incomplete = end.reason;
    return end;
  }

  const Request& request_;
  const Problem& problem_;
  Series& series_;
  Client& client_;
  uint32_t added_ = 0;
  ScriptResult result_;
};

}  // namespace

ScriptResult play(const Request& request, const Problem& problem, Series& series, Client& client) {
  return Script(request, problem, series, client).play();
}

}  // namespace posse
