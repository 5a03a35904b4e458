// Runs a Dialogue and judges it. The oracle reads the lines as drawn, and shares no code with
// Posse.
#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <numeric>

#include "driver/driver.hpp"
#include "planning/registry.hpp"
#include "support/dialogue.hpp"
#include "support/reading.hpp"
#include "support/threads.hpp"

namespace posse::testing {
namespace {

using Masks = std::vector<uint32_t>;

struct Reply {
  Verdict verdict;
  uint32_t shown = 0;
  Masks models = {};
  bool is_marked = false;
};

class Listener final : public Client {
 public:
  std::vector<Reply> replies;
  uint32_t interrupt_every = 0;

 private:
  std::optional<std::string> interruption() override {
    if (interrupt_every == 0 || ++asked_ % interrupt_every != 0) return std::nullopt;
    return "interrupted";
  }
  void on_progress(const Progress& /*progress*/) override {}
  void on_warning(const std::string& /*warning*/) override {}
  std::optional<std::string> abandonment() override { return std::nullopt; }
  void on_file_fault(const std::string& /*path*/, const UserError& error) override { throw error; }
  void on_verdict(const Verdict& verdict) override { replies.push_back({verdict}); }
  void on_answer(const Verdict& verdict, Var /*variables*/) override { on_verdict(verdict); }
  void on_listing(const Columns& columns) override {
    if (columns.constants > 0) throw std::logic_error("a short list has constant columns");
    listed_ = columns.stored;
    for (const Var var : listed_) replies.back().shown |= 1U << var;
  }
  bool on_models(const PackedModels& models) override {
    for (size_t i = 0; i < models.size(); ++i) {
      uint32_t& mask = replies.back().models.emplace_back();
      for (Var column = 0; column < listed_.size(); ++column)
        mask |= uint32_t{value_in(models[i], column)} << listed_[column];
    }
    return true;
  }
  void on_list_cut(const std::string& /*reason*/) override { replies.back().is_marked = true; }

  uint32_t asked_ = 0;
  std::vector<Var> listed_;
};

/// A file in memory, with the literals as a `v` line.
class PhasesFile {
 public:
  explicit PhasesFile(const std::vector<int>& literals) {
    if (write_all(descriptor_, fmt::format("v {} 0\n", fmt::join(literals, " "))) != 0)
      throw std::runtime_error("cannot write the phases");
  }
  PhasesFile(const PhasesFile&) = delete;
  PhasesFile& operator=(const PhasesFile&) = delete;
  ~PhasesFile() { close(descriptor_); }

  std::string path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

 private:
  int descriptor_ = memfd_create("phases", 0);
};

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
        may_stop_(dialogue.interrupt_every > 0),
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

void run_and_judge(const Dialogue& dialogue, Coverage& coverage) {
  Listener listener;
  listener.interrupt_every = dialogue.interrupt_every;
  const PhasesFile phases(dialogue.phases);
  Request request = dialogue.request;
  if (!dialogue.phases.empty()) request.phases_path = phases.path();
  std::optional<ScriptResult> script;
  Status status = Status::Unknown;
  on_ranks(dialogue.ranks, [&](World& world) {
    Listener deaf;
    const bool first = world.transport().rank() == 0;
    Driver driver(world, first ? listener : deaf, 0);
    const auto read = [&] { return input_of(dialogue.text()); };
    if (first) driver.load(request, read, Driver::Reading::OnThisThread);
    const RunResult& result = driver.solve();
    if (!first) return;
    if (result.verdict.failed) throw std::logic_error(result.verdict.reason);
    if (driver.script() != nullptr) script = *driver.script();
    status = result.verdict.status;
    const EngineReport* winner = winner_of(result);
    demand(status != Status::Unsatisfiable || winner == nullptr ||
               engine_named(winner->name).family != Family::Local,
           "a local search is credited with a refutation");
    coverage["answers of an IPASIR library"] +=
        winner != nullptr && winner->name == "ipasir" ? 1 : 0;
    for (const EngineReport& engine : result.ranks.engines)
      coverage["restored clauses"] += engine.counters.cdcl.restored_clauses;
  });

  Judge judge(dialogue, coverage);
  size_t asked = 0;
  for (const Dialogue::Line& line : dialogue.lines) {
    if (line.kind == Dialogue::Line::Kind::Query)
      judge.judge(listener.replies.at(asked++), line.literals);
    else
      judge.add(line);
  }
  if (asked == 0) judge.judge(listener.replies.at(asked++), {});
  demand(asked == listener.replies.size(), "there are more answers than queries");
  demand(status == overall_status(dialogue, listener.replies),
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
