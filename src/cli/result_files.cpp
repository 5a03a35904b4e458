#include "cli/result_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "cli/output.hpp"
#include "cli/signals.hpp"
#include "cnf/answer.hpp"
#include "mpi/launch.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

std::string trace_csv(std::span<const EngineReport> engines) {
  std::string text(kTraceHeader);
  for (const EngineReport& engine : engines) {
    for (const TracePoint& point : engine.trace) {
      text += fmt::format("{},{},{},{:.7f},{},{},{}\n", engine.id.rank, engine.id.slot, engine.name,
                          point.seconds, point.tries, point.flips, point.falsified);
    }
  }
  return text;
}

/// The clauses that were ever false, most often first.
std::string falsifications_csv(const Formula& formula, std::span<const uint64_t> counts) {
  std::vector<uint32_t> order;
  for (uint32_t i = 0; i < counts.size(); ++i) {
    if (counts[i] > 0) order.push_back(i);
  }
  std::ranges::stable_sort(order, std::greater(), [&](uint32_t i) { return counts[i]; });
  std::string text(kFalsificationsHeader);
  for (const uint32_t i : order) {
    text += fmt::format("{},", counts[i]);
    for (const Lit lit : formula[i]) text += fmt::format("{} ", lit.dimacs());
    text += "0\n";
  }
  return text;
}

void write_assignment(OutputFile& file, const Assignment& values, Var variables) {
  write_values(values, variables, [&](std::string_view text) { file.write(text); });
}

}  // namespace

void ResultFiles::save_results(const RunSummary& summary) {
  const RunResult& result = summary.driver.result();
  const Problem* problem = summary.driver.problem();
  const bool satisfiable = result.verdict.status == Status::Satisfiable;
  const Var variables = problem != nullptr ? problem->input.variables : 0;
  save_answer(result.verdict, variables);
  save(command_.json_path, [&](OutputFile& file) { file.write(json_report(summary)); });
  save(command_.trace_path, [&](OutputFile& file) { file.write(trace_csv(result.ranks.engines)); });
  save(command_.timeline_path, [&](OutputFile& file) { file.write(timeline_json(summary)); });
  if (problem == nullptr) {
    put_aside({OutputKind::Falsifications, command_.falsifications_path});
    return put_aside({OutputKind::Best, command_.best_path});
  }
  save(command_.falsifications_path, [&](OutputFile& file) {
    file.write(falsifications_csv(normalized(problem->input.formula), result.ranks.falsifications));
  });
  save(command_.best_path, [&](OutputFile& file) {
    file.write(fmt::format("{}{}\n", kBestMark, *summary.driver.best_falsified()));
    if (satisfiable) return write_assignment(file, result.verdict.model, variables);
    write_assignment(file, result.ranks.best ? result.ranks.best->unpack() : Assignment(),
                     variables);
  });
}

void ResultFiles::print_answer(const Verdict& verdict, Var variables) {
  attempt("-", [&] { print(status_line(verdict.status)); });
  // The proof may take long enough for the run to be killed.
  if (verdict.status == Status::Unsatisfiable && !is_stream(command_.output_path))
    save_answer(verdict, variables);
  if (verdict.status != Status::Satisfiable || !command_.print_model) return;
  // mpirun kills the ranks if it cannot pass a long model on, as in `mpirun ... | head`.
  if (started_by_launcher() && !is_stream(command_.output_path)) save_answer(verdict, variables);
  attempt("-", [&] { write_values(verdict.model, variables, print); });
}

void ResultFiles::save_answer(const Verdict& verdict, Var variables) {
  if (std::exchange(answer_saved_, true)) return;
  save(command_.output_path, [&](OutputFile& file) {
    file.write(status_line(verdict.status));
    if (verdict.status == Status::Satisfiable) write_assignment(file, verdict.model, variables);
  });
}

void ResultFiles::note_fault(const std::string& path, const UserError& error) {
  const auto* failed_write = dynamic_cast<const WriteError*>(&error);
  if (failed_write != nullptr && is_standard_output(path) && reader_has_left(*failed_write)) return;
  if (fault_.empty()) fault_ = error.what();
}

void ResultFiles::save(const std::string& path, const std::function<void(OutputFile&)>& write) {
  if (path.empty()) return;
  attempt(path, [&] {
    const auto file = open_output(path, pipes_, ordered_to_end);
    write(*file);
    file->commit();
  });
}

void ResultFiles::put_aside(const Output& output) {
  attempt(output.path, [&] {
    if (const auto warning = retire(output, Status::Unknown)) print_warning(*warning);
  });
}

bool ResultFiles::attempt(const std::string& path, const std::function<void()>& action) {
  return try_writing(path, action, [&](const UserError& error) { note_fault(path, error); });
}

}  // namespace posse
