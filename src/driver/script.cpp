#include "driver/script.hpp"

#include <cassert>

#include "driver/model_list.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

/// Of the unknown ones the first counts, since a limit leaves the later ones no time.
bool outweighs(Status later, Status earlier) {
  return later == Status::Satisfiable || earlier == Status::Unsatisfiable;
}

/// Which query of a series gives its status, its winner and its best assignment.
///
/// Queries about the same clauses count as the cubes of one formula: one model settles the matter,
/// and only the refutation of all does otherwise.
class SeriesStatus {
 public:
  explicit SeriesStatus(const Series& series) : series_(series) {}

  /// After each query, and before the next.
  void add(Verdict verdict, bool has_new_clauses) {
    assert(!verdict.failed && !latest_.verdict.failed);
    // Once the clauses alone are refuted, no engine is asked any more.
    const bool was_refuted = latest_.verdict.core && latest_.verdict.core->empty();
    Totals::Credit credit = was_refuted ? latest_.credit : series_.credit();
    const Status standing = (decisive_ ? *decisive_ : latest_).verdict.status;
    if (!std::exchange(has_replies_, true) || has_new_clauses ||
        outweighs(verdict.status, standing))
      decisive_.reset();
    else if (!decisive_)
      decisive_ = std::move(latest_);
    latest_ = {std::move(verdict), std::move(credit)};
  }

  /// For an end that no answer outweighs: a fault, or an input that was not read to its end.
  void end_with(Verdict verdict) {
    // The search that the same limit has ended has the best assignment.
    Reply& standing = decisive_ ? *decisive_ : latest_;
    Totals::Credit credit =
        standing.verdict.status == Status::Unknown ? std::move(standing.credit) : Totals::Credit();
    latest_ = {std::move(verdict), std::move(credit)};
    decisive_.reset();
  }

  const Verdict& latest() const { return latest_.verdict; }

  /// The work of all queries, with the verdict of the one that decides.
  RunResult conclude(bool clauses_follow) && {
    auto& [verdict, credit] = decisive_ && !clauses_follow ? *decisive_ : latest_;
    RunResult result = series_.result(std::move(credit));
    verdict.reached_at = result.verdict.reached_at;
    verdict.winner = result.verdict.winner;
    result.verdict = std::move(verdict);
    return result;
  }

 private:
  struct Reply {
    Verdict verdict;
    Totals::Credit credit;
  };

  const Series& series_;
  bool has_replies_ = false;
  Reply latest_;
  /// One since the last clause that outweighs the latest.
  std::optional<Reply> decisive_;
};

class Script {
 public:
  Script(const Request& request, Problem& problem, Series& series, Client& client,
         const MemoryLimit& reading_limit)
      : request_(request),
        problem_(problem),
        series_(series),
        client_(client),
        reading_limit_(reading_limit),
        feed_(std::move(problem.input.feed)) {}

  ScriptResult play() && {
    const Input& input = problem_.input;
    const std::vector<InputQuery> whole{{input.formula.size(), input.variables}};
    if (feed_) problem_.input.formula = {};  // the feed has those clauses too
    // A variable may cancel out of an XOR, and so be in no clause.
    if (!input.constraints.empty()) series_.declare(input.formula.variables());
    for (const InputQuery& query : input.queries.empty() ? whole : input.queries) {
      if (!answer(query)) break;
    }
    if (feed_) play_feed();
    result_.run = std::move(status_).conclude(added_ < input.formula.size());
    return std::move(result_);
  }

 private:
  /// False if it has failed.
  bool answer(const InputQuery& query) {
    const bool has_new_clauses = added_ < query.clauses;
    Verdict verdict = ask(query);
    if (verdict.failed)
      status_.end_with(std::move(verdict));
    else
      status_.add(std::move(verdict), has_new_clauses);
    return !status_.latest().failed;
  }

  void play_feed() {
    while (!status_.latest().failed) {
      const std::optional<InputQuery> query = next_from_feed();
      if (!query || !answer(*query)) break;
    }
    problem_.input = feed_->take_input();
    const Formula& formula = problem_.input.formula;
    problem_.stamp = FormulaStamp::of(formula);
    problem_.falsified_by_zeros = count_falsified(formula, Assignment(formula.variables()));
  }

  std::optional<InputQuery> next_from_feed() {
    // The wait may be long. But after a limit, a slice on the second thread is not waited for.
    if (status_.latest().status != Status::Unknown) series_.rest();
    try {
      std::optional<InputQuery> query = read_within_limit();
      for (const std::string& warning : feed_->take_warnings()) client_.on_warning(warning);
      if (request_.models && !request_.projection && feed_->has_late_projection()) {
        throw UserError(
            "a projection comes after the first query, whose models have been listed without it; "
            "in a pipe it must come first");
      }
      return query;
    } catch (const UserError& error) {
      status_.end_with(Verdict::unknown(error.what(), true));
    } catch (const ReadingStopped& stop) {
      give_up_reading(stop.reason);
    } catch (const std::bad_alloc&) {
      give_up_reading(Verdict::kOutOfMemory);
    }
    return std::nullopt;
  }

  std::optional<InputQuery> read_within_limit() {
    const AllocationGuard guard(reading_limit_);
    return feed_->next();
  }

  /// One answer stands for all that has not been read, which may hold more clauses.
  void give_up_reading(const std::string& reason) {
    status_.end_with(Verdict::unknown(reason + " while reading"));
    ++result_.answers[Status::Unknown];
    result_.incomplete = status_.latest().reason;
    client_.on_answer(status_.latest(), 0);
  }

  Verdict ask(const InputQuery& query) {
    for (; added_ < query.clauses; ++added_)
      series_.add(feed_ ? feed_->clause(added_) : problem_.input.formula[added_]);
    std::vector<Lit> assumptions = request_.assumptions.value_or(Cube());
    assumptions.insert(assumptions.end(), query.assumptions.begin(), query.assumptions.end());
    Var listed = query.variables;
    for (const Lit lit : assumptions) listed = std::max(listed, lit.var() + 1);
    if (problem_.shown && !problem_.shown->empty())
      listed = std::max(listed, problem_.shown->back() + 1);

    const uint64_t runs = series_.runs();
    const bool is_first = result_.answers.empty();
    Verdict verdict = series_.solve(assumptions, is_first ? problem_.phases : Clause(),
                                    request_.models && !client_.needs_whole_model() ? 0 : listed);
    if (verdict.failed) return verdict;
    ++result_.answers[verdict.status];
    result_.woken += series_.runs() - runs;
    client_.on_answer(verdict, listed);
    if (verdict.status == Status::Unknown) result_.incomplete = verdict.reason;
    if (verdict.status != Status::Satisfiable || !request_.models) return verdict;
    const auto [models, end] =
        list_models(series_, {assumptions, problem_.shown, listed, *request_.models}, client_);
    result_.models += models;
    if (end.end != Verdict::End::OfList) result_.incomplete = end.reason;
    return end.failed ? end : verdict;
  }

  const Request& request_;
  Problem& problem_;
  Series& series_;
  Client& client_;
  const MemoryLimit& reading_limit_;
  std::shared_ptr<QueryFeed> feed_;
  uint32_t added_ = 0;
  SeriesStatus status_{series_};
  ScriptResult result_;
};

}  // namespace

ScriptResult play(const Request& request, Problem& problem, Series& series, Client& client,
                  const MemoryLimit& reading_limit) {
  return Script(request, problem, series, client, reading_limit).play();
}

}  // namespace posse
