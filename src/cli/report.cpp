#include "cli/result_files.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/host.hpp"
#include "planning/registry.hpp"
#include "session/solver_counts.hpp"

namespace posse {
namespace {

using Json = nlohmann::ordered_json;

Json engine_json(const EngineReport& engine) {
  Json json = {{"rank", engine.id.rank},
               {"name", engine.name},
               {"options", Json::object()},
               {"seconds", engine.seconds}};
  for (const Options::Entry& entry : engine.options) {
    std::visit([&](const auto& value) { json["options"][entry.first] = value; }, entry.second);
  }
  if (engine.shed) json["shed"] = true;
  const Family family = engine_named(engine.name).family;
  for (const CounterField& field : kCounterFields) {
    const uint64_t count = engine.counters.*field.member;
    if (!field.family || field.family == family || count > 0) json[std::string(field.name)] = count;
  }
  if (const cdcl::Statistics solver = solver_counts(engine.counters);
      solver != cdcl::Statistics()) {
    for (const cdcl::StatisticField& field : cdcl::kStatisticFields)
      json["cdcl"][std::string(field.name)] = solver.*field.member;
  }
  if (family == Family::Tree || !engine.subtrees.empty()) {
    Json& subtrees = json["subtrees"] = Json::array();
    for (const Cube& cube : engine.subtrees) {
      Json& literals = subtrees.emplace_back(Json::array());
      for (const Lit lit : cube) literals.push_back(lit.dimacs());
    }
  }
  return json;
}

Json mixes_json(const std::vector<MixChange>& mixes) {
  Json json = Json::array();
  for (const MixChange& mix : mixes) {
    Json shares = Json::object();
    for (const Approach approach : kApproaches)
      shares[std::string(name_of(approach))] = mix.shares[approach];
    json.push_back({{"seconds", mix.seconds}, {"shares", std::move(shares)}});
  }
  return json;
}

Json input_json(const RunSummary& summary) {
  Json json = {{"path", summary.command.input.path}};
  if (const Problem* problem = summary.driver.problem()) {
    const Input* input = &problem->input;
    json["variables"] = input->variables;
    json["clauses"] = input->formula.size();
    json["literals"] = input->formula.literals().size();
    json["hash"] = fmt::format("{:016x}", problem->stamp.hash);
    if (!input->constraints.empty()) {
      json["xors"] = input->constraints.parities.size();
      json["cardinalities"] = input->constraints.cardinalities.least.size();
    }
  }
  return json;
}

Json epochs_json(const Driver& driver) {
  Json json = Json::array();
  for (const auto& [seconds, epoch] : driver.epochs()) {
    json.push_back({{"seconds", seconds},
                    {"reason", epoch.reason_name()},
                    {"ranks", epoch.ranks},
                    {"variables", epoch.variables},
                    {"clauses", epoch.clauses}});
  }
  return json;
}

/// Sums over the ranks. Waiting is all the rest of the run's time, or of its simulated time.
Json time_json(const RunSummary& summary) {
  const RunResult& result = summary.driver.result();
  const TimeSpent spent(result.ranks);
  const double span = summary.command.settings.deterministic ? result.progress.critical_path_seconds
                                                             : summary.seconds;
  return {{"search", spent.search},
          {kSimplification, spent.simplification},
          {kExchange, spent.exchange},
          {kWaiting, spent.waiting(summary.ranks * span)}};
}

uint64_t clauses_offered(std::span<const EngineReport> engines) {
  uint64_t offered = 0;
  for (const EngineReport& engine : engines) offered += engine.counters.clauses_exported;
  return offered;
}

const char* status_name(Status status) {
  if (status == Status::Unknown) return "UNKNOWN";
  return status == Status::Satisfiable ? "SAT" : "UNSAT";
}

void add_script(const RunSummary& summary, Json& json) {
  const ScriptResult* script = summary.driver.script();
  if (summary.command.models) {
    json["models"] = script != nullptr ? script->models : 0;
    json["models_complete"] = script != nullptr && script->incomplete.empty();
  }
  if (script == nullptr) return;
  Json& queries = json["queries"] = {{"woke_portfolio", script->woken}};
  for (const Status status : {Status::Satisfiable, Status::Unsatisfiable, Status::Unknown})
    queries[status_name(status)] = script->count(status);
  const Verdict& verdict = summary.driver.result().verdict;
  if (verdict.status != Status::Unsatisfiable) return;
  Json& failed = json["failed_assumptions"] = Json::array();
  for (const Lit lit : verdict.core.value()) failed.push_back(lit.dimacs());
}

}  // namespace

std::string json_report(const RunSummary& summary) {
  const RunResult& result = summary.driver.result();
  const Settings& settings = summary.command.settings;
  const Traffic& traffic = result.ranks.traffic;
  const EngineReport* winner = winner_of(result);
  const std::optional<uint32_t> falsified = summary.driver.best_falsified();
  const std::string slurm_job = environment_variable("SLURM_JOB_ID");
  Json json = {
      {"schema", 1},
      {"status", status_name(result.verdict.status)},
      {"seconds", summary.seconds},
      {"ranks", summary.ranks},
      {"seed", settings.seed},
      {"best_falsified", falsified ? Json(*falsified) : Json()},
      {"winner", winner ? Json{{"rank", winner->id.rank}, {"engine", winner->name}} : Json()},
      {"reason", result.verdict.status == Status::Unknown ? Json(result.verdict.reason) : Json()},
      {"portfolio", settings.portfolio},
      {"deterministic", settings.deterministic},
      {"stop_seconds", std::max(0.0, result.ranks.stopped_at - result.verdict.reached_at)},
      {"peak_rank_bytes", result.ranks.peak_rank_bytes},
      {"memory_limit_bytes",
       result.memory_limit_bytes > 0 ? Json(result.memory_limit_bytes) : Json()},
      {"proof", summary.driver.proof_written() ? Json(summary.command.proof_path) : Json()},
      {"resumed", summary.driver.resumption() != nullptr},
      {"time", time_json(summary)},
      {"exchange",
       {{"rounds", result.progress.rounds},
        {"bytes", traffic.bytes},
        {"seconds", traffic.rank_seconds},
        {"messages", traffic.messages},
        {"busiest_rank_messages", traffic.rank_messages},
        {"busiest_rank_bytes", traffic.rank_bytes},
        {"clauses", result.progress.clauses_shared},
        {"offered", clauses_offered(result.ranks.engines)},
        {"repeated", result.progress.clauses_repeated},
        {"subtrees_refuted", result.progress.subtrees_refuted}}},
      {"version", POSSE_VERSION},
      {"command", summary.command.arguments},
      {"hosts", result.ranks.hosts},
      {"slurm_job", slurm_job.empty() ? Json() : Json(slurm_job)},
      {"input", input_json(summary)},
      {"epochs", epochs_json(summary.driver)},
  };
  if (settings.deterministic) json["critical_path_seconds"] = result.progress.critical_path_seconds;
  add_script(summary, json);
  if (!result.progress.mixes.empty()) json["mixes"] = mixes_json(result.progress.mixes);
  Json& engines = json["engines"] = Json::array();
  for (const EngineReport& engine : result.ranks.engines) engines.push_back(engine_json(engine));
  return json.dump(1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace posse
