// Judges the run of a Dialogue. The oracle reads the lines as drawn, and shares no code with Posse.
#include <numeric>

#include "planning/registry.hpp"
#include "session/solver_counts.hpp"
#include "support/dialogue_run.hpp"
#include "support/proofs.hpp"
#include "support/reading.hpp"

namespace posse::testing {
namespace {

using Masks = std::vector<uint32_t>;

bool is_true_in(uint32_t mask, int literal) {
  return ((mask >> (std::abs(literal) - 1) & 1) != 0) == (literal > 0);
}

bool obeys(uint32_t mask, const Dialogue::Line& line) {
  using Kind = Dialogue::Line::Kind;
  const auto count =
      std::ranges::count_if(line.literals, [&](int lit) { return is_true_in(mask, lit); });
  if (line.kind == Kind::Xor) return count % 2 == 1;
  if (line.kind == Kind::AtMost) return count <= line.bound;
  return count >= (line.kind == Kind::AtLeast ? line.bound : 1);
}

Masks under(Masks masks, const std::vector<int>& assumptions) {
  for (const int lit : assumptions)
    std::erase_if(masks, [&](uint32_t mask) { return !is_true_in(mask, lit); });
  return masks;
}

void demand(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

class Judge {
 public:
  Judge(const Dialogue& dialogue, Coverage& coverage)
      : request_(dialogue.request),
        ballast_(dialogue.ballast),
        may_stop_(dialogue.interrupt_every > 0 && !dialogue.resumes),
        coverage_(coverage),
        variables_(dialogue.variables),
        masks_(size_t{1} << dialogue.variables) {
    std::iota(masks_.begin(), masks_.end(), 0);
  }

  void add(const Dialogue::Line& line) {
    std::erase_if(masks_, [&](uint32_t mask) { return !obeys(mask, line); });
    for (const int lit : line.literals) {
      written_.insert(lit);
      if (line.kind != Dialogue::Line::Kind::Clause) written_.insert(-lit);
    }
  }

  void judge(const Reply& reply, std::vector<int> assumptions) {
    for (const Lit lit : request_.assumptions.value_or(Cube())) assumptions.push_back(lit.dimacs());
    const Masks models = under(masks_, assumptions);
    const Verdict& verdict = reply.verdict;
    if (may_stop_ && verdict.reason == "interrupted") return void(++coverage_["interrupted"]);
    if (verdict.status == Status::Unknown) throw std::logic_error("unknown: " + verdict.reason);
    demand((verdict.status == Status::Satisfiable) == !models.empty(), "the answer is wrong");
    ++coverage_[models.empty() ? "unsatisfiable" : "satisfiable"];
    if (models.empty()) return judge_core(verdict.core.value_or(Cube()), assumptions);
    uint32_t model = 0;
    for (size_t var = 0; var < std::min<size_t>(variables_, verdict.model.size()); ++var)
      model |= uint32_t{verdict.model[var]} << var;
    demand(std::ranges::binary_search(models, model), "the model is none");
    for (const std::vector<int>& clause : ballast_) {
      const auto is_true = [&](int lit) {
        return (verdict.model.at(std::abs(lit) - 1) != 0) == (lit > 0);
      };
      demand(std::ranges::any_of(clause, is_true), "the model breaks a clause of the ballast");
    }
    if (request_.models) judge_list(reply, models);
  }

  /// Whether every list had all models, and whether every list was below the limit.
  bool all_listed = true;
  bool had_room = true;

 private:
  void judge_core(const Cube& core, const std::vector<int>& assumptions) {
    std::vector<int> failed;
    for (const Lit lit : core) {
      failed.push_back(lit.dimacs());
      demand(std::ranges::count(assumptions, lit.dimacs()) > 0, "a failed literal was not assumed");
      demand(written_.contains(-lit.dimacs()) || std::ranges::count(core, ~lit) > 0,
             "nothing opposes a failed literal");
    }
    demand(under(masks_, failed).empty(), "the failed assumptions can hold together");
    coverage_["a part of the assumptions failed"] +=
        !failed.empty() && failed.size() < assumptions.size() ? 1 : 0;
  }

  void judge_list(const Reply& reply, const Masks& models) {
    std::set<uint32_t> expected;
    for (const uint32_t mask : models) expected.insert(mask & reply.shown);
    const std::set<uint32_t> listed(reply.models.begin(), reply.models.end());
    demand(listed.size() == reply.models.size(), "a model is listed twice");
    demand(std::ranges::includes(expected, listed), "a listed model is none");
    demand(may_stop_ || listed.size() == std::min<uint64_t>(expected.size(), *request_.models),
           "models are missing");
    const bool has_enough = listed.size() == *request_.models;
    demand(reply.is_marked || has_enough || listed == expected, "a list lacks its mark");
    demand(!reply.is_marked || (may_stop_ && !has_enough), "a list is wrongly marked");
    all_listed = all_listed && listed == expected;
    had_room = had_room && listed.size() < *request_.models;
    coverage_[request_.projection ? "projected models" : "whole models"] += listed.size();
    coverage_["lists cut short"] += listed == expected ? 0 : 1;
  }

  const Request& request_;
  const std::vector<std::vector<int>>& ballast_;
  bool may_stop_;
  Coverage& coverage_;
  size_t variables_;
  Masks masks_;
  /// The literals that some line may need.
  std::set<int> written_;
};

/// That of the whole series, from its answers and the lines as drawn. The last line is a query.
Status overall_status(const Dialogue& dialogue, const std::vector<Reply>& replies) {
  std::set<Status> statuses{replies.back().verdict.status};
  auto reply = replies.rbegin();
  for (auto line = dialogue.lines.rbegin();
       line != dialogue.lines.rend() && line->kind == Dialogue::Line::Kind::Query; ++line)
    statuses.insert((reply++)->verdict.status);
  if (statuses.contains(Status::Satisfiable)) return Status::Satisfiable;
  return statuses.contains(Status::Unknown) ? Status::Unknown : Status::Unsatisfiable;
}

void count_engines(const RunResult& result, Coverage& coverage) {
  const EngineReport* winner = winner_of(result);
  demand(result.verdict.status != Status::Unsatisfiable || winner == nullptr ||
             engine_named(winner->name).family != Family::Local,
         "a local search is credited with a refutation");
  if (winner != nullptr && winner->name == "ipasir") ++coverage["answers of an IPASIR library"];
  for (const EngineReport& engine : result.ranks.engines) {
    if (const uint64_t restored = solver_counts(engine.counters).restored_clauses; restored > 0)
      coverage["restored clauses"] += restored;
  }
}

void judge_proof(const Dialogue& dialogue, const Transcript& transcript) {
  const bool is_due = dialogue.proves && transcript.result.verdict.status == Status::Unsatisfiable;
  demand(is_due == transcript.proof.has_value(), "a proof is missing, or is there without UNSAT");
  if (is_due)
    demand(objection(input_of(dialogue.text()).formula, *transcript.proof).empty(),
           "the proof is refused");
}

bool are_alike(const Transcript& first, const Transcript& second) {
  const auto shape = [](const EpochStart& epoch) {
    return std::tuple(epoch.reason, epoch.ranks, epoch.variables, epoch.literals);
  };
  const auto answer = [](const Reply& reply) {
    return std::pair(reply.verdict.model, reply.models);
  };
  // The end of a list that has enough models finds the other ranks anywhere in their round.
  const bool is_cut = first.script && !first.script->incomplete.empty();
  return std::ranges::equal(first.epochs, second.epochs, {}, shape, shape) &&
         std::ranges::equal(first.replies, second.replies, {}, answer, answer) &&
         (is_cut || std::ranges::equal(first.result.ranks.engines, second.result.ranks.engines, {},
                                       &EngineReport::counters, &EngineReport::counters));
}

void judge_epochs(const Dialogue& dialogue, const Transcript& transcript, Coverage& coverage) {
  using enum EpochStart::Reason;
  const std::vector<EpochStart>& epochs = transcript.epochs;
  demand(epochs.at(0).reason == First, "the first epoch is not called so");
  bool is_simplified = false;
  bool is_resized = false;
  bool is_restricted = false;
  for (size_t i = 1; i < epochs.size(); ++i) {
    const EpochStart& epoch = epochs[i];
    if (epoch.reason == Resumed || epoch.reason == Query) continue;
    const bool has_other_ranks = epoch.ranks != epochs[i - 1].ranks;
    demand(epoch.reason == Simplified || epoch.reason == Restricted ||
               epoch.reason == (has_other_ranks ? Resized : Unchanged),
           "an epoch has the wrong reason");
    is_simplified = is_simplified || epoch.reason == Simplified;
    is_restricted = is_restricted || epoch.reason == Restricted;
    is_resized = is_resized || has_other_ranks;
    ++coverage["boundaries"];
  }
  if (!is_simplified && !is_resized && !is_restricted) return;
  demand(!is_restricted || !transcript.script, "symmetry has begun an epoch of a series");
  const auto count = [&](const char* what, bool holds) { coverage[what] += holds ? 1 : 0; };
  const Request& request = dialogue.request;
  const Status status = transcript.result.verdict.status;
  count(kChangedBoth, is_simplified && is_resized);
  count("models of a simplified formula", is_simplified && status == Status::Satisfiable);
  count("DRAT proofs of one", is_simplified && transcript.proof && !request.settings.lrat);
  count("LRAT proofs of one", is_simplified && transcript.proof && request.settings.lrat);
  count("simplified queries", is_simplified && transcript.script);
  count("resized lists", is_resized && request.models && transcript.script->models > 1);
  count("resumed with added variables", transcript.resumed_with_added_variables);
  count(kRestricted, is_restricted);
  count("models under cuts", is_restricted && status == Status::Satisfiable);
  count("DRAT proofs of cuts", is_restricted && transcript.proof && !request.settings.lrat);
  count("LRAT proofs of cuts", is_restricted && transcript.proof && request.settings.lrat);
  count("cuts and a simplified formula", is_restricted && is_simplified);
  count("cuts and a resumption",
        is_restricted && std::ranges::count(epochs, Resumed, &EpochStart::reason) > 0);
  const bool repeats = request.settings.deterministic && dialogue.interrupt_every == 0 &&
                       request.settings.seed % 3 == 0;
  count("repeated runs", repeats);
  demand(!repeats || are_alike(transcript, run_dialogue(dialogue)), "a deterministic run differs");
}

void run_and_judge(const Dialogue& dialogue, Coverage& coverage) {
  const Transcript transcript = run_dialogue(dialogue);
  const std::vector<Reply>& replies = transcript.replies;
  const std::optional<ScriptResult>& script = transcript.script;
  count_engines(transcript.result, coverage);
  judge_proof(dialogue, transcript);
  judge_epochs(dialogue, transcript, coverage);

  Judge judge(dialogue, coverage);
  size_t asked = 0;
  for (const Dialogue::Line& line : dialogue.lines) {
    if (line.kind == Dialogue::Line::Kind::Query)
      judge.judge(replies.at(asked++), line.literals);
    else
      judge.add(line);
  }
  if (asked == 0) judge.judge(replies.at(asked++), {});
  demand(asked == replies.size(), "there are more answers than queries");
  demand(transcript.result.verdict.status == overall_status(dialogue, replies),
         "the status is not that of the last queries");
  if (!script) return;
  coverage["queries on all ranks"] += script->woken;
  coverage["queries on rank 0 alone"] += asked - script->woken;
  demand(judge.all_listed || !script->incomplete.empty(), "a list is wrongly called complete");
  demand(!judge.had_room || dialogue.interrupt_every > 0 || script->incomplete.empty(),
         "a complete list is not called so");
}

}  // namespace

std::string fault_in(const Dialogue& dialogue, Coverage& coverage) {
  try {
    run_and_judge(dialogue, coverage);
    return "";
  } catch (const std::exception& error) {
    return error.what();
  }
}

}  // namespace posse::testing
