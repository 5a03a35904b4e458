#include "cli/result_files.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <filesystem>
#include <utility>

#include "cli/csv.hpp"
#include "cli/output.hpp"
#include "cli/signals.hpp"
#include "cnf/answer.hpp"
#include "mpi/launch.hpp"
#include "posse/error.hpp"
#include "proof/drat.hpp"

namespace posse {
namespace {

namespace fs = std::filesystem;

void write_assignment(OutputFile& file, const Assignment& values, const RunSummary& summary) {
  write_values(values, summary.prepared->input.variables,
               [&](std::string_view text) { file.write(text); });
}

/// A device, a pipe, or standard output or standard error.
bool is_stream(const std::string& path) {
  std::error_code ignored;
  return is_standard_stream(path) ||
         (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored));
}

}  // namespace

void ResultFiles::check() const {
  std::set<fs::path> used;
  const std::string input = command_.input.path == "-" ? "/dev/stdin" : command_.input.path;
  for (const std::string& path : command_.outputs()) {
    std::error_code ignored;
    const bool stream = is_stream(path);
    if (path != "-" && fs::is_regular_file(input, ignored) && fs::equivalent(path, input, ignored))
      throw UserError(path + ": this output would replace the input");
    check_writable(path);
    if (stream && path == command_.checkpoint_path)
      throw UserError(path + ": a checkpoint must be a regular file");
    if (!stream && !used.insert(fs::weakly_canonical(fs::absolute(path), ignored)).second)
      throw UserError(path + ": two outputs have this path");
  }
  if (!command_.settings.proving) return;
  const ProofLog trial(command_.settings.scratch_dir);
  if (!trial.fault().empty()) throw UserError(trial.fault());
}

bool ResultFiles::save_checkpoint(const Checkpoint& checkpoint, const FormulaStamp& stamp) {
  try {
    OutputFile file(command_.checkpoint_path);
    file.write(format_checkpoint(checkpoint, stamp));
    file.commit(/*durable=*/true);
    checkpoint_fault_.clear();
  } catch (const UserError& error) {
    checkpoint_fault_ = error.what();
  }
  return checkpoint_fault_.empty();
}

bool ResultFiles::add_to_proof(std::string_view steps, const Impatience& impatient) {
  return attempt(command_.proof_path, [&] {
    if (!proof_) proof_ = open_output(command_.proof_path, pipes_, impatient);
    if (command_.text_proof)
      proof_->write(steps_as_text(steps));
    else
      proof_->write(steps);
  });
}

void ResultFiles::end_proof(bool whole) {
  if (whole) attempt(command_.proof_path, [&] { proof_->commit(); });
  if (!proof_) pipes_.leave_empty(command_.proof_path);
  proof_.reset();
}

void ResultFiles::save_results(const RunSummary& summary) {
  const RunResult& result = summary.result;
  const bool satisfiable = result.verdict.status == Status::Satisfiable;
  save_answer(result.verdict, summary.prepared != nullptr ? summary.prepared->input.variables : 0);
  save(command_.json_path, [&](OutputFile& file) { file.write(json_report(summary)); });
  save(command_.trace_path, [&](OutputFile& file) { file.write(trace_csv(result.ranks.engines)); });
  if (summary.prepared == nullptr) return;
  save(command_.falsifications_path, [&](OutputFile& file) {
    file.write(falsifications_csv(summary.prepared->job.formula, result.ranks.falsifications));
  });
  save(command_.best_path, [&](OutputFile& file) {
    file.write(fmt::format("c falsified clauses: {}\n", *best_falsified(summary)));
    if (satisfiable) return write_assignment(file, result.verdict.model, summary);
    write_assignment(file, result.ranks.best ? result.ranks.best->unpack() : Assignment(), summary);
  });
}

void ResultFiles::print_answer(const Verdict& verdict, Var variables) {
  attempt("-", [&] { print(status_line(verdict.status)); });
  if (verdict.status != Status::Satisfiable || !command_.print_model) return;
  // mpirun kills the ranks if it cannot pass a long model on, as in `mpirun ... | head`.
  if (started_by_launcher() && !is_stream(command_.output_path)) save_answer(verdict, variables);
  attempt("-", [&] { write_values(verdict.model, variables, print); });
}

void ResultFiles::save_answer(const Verdict& verdict, Var variables) {
  if (std::exchange(answer_saved_, true)) return;
  save(command_.output_path, [&](OutputFile& file) {
    file.write(status_line(verdict.status));
    if (verdict.status == Status::Satisfiable)
      write_values(verdict.model, variables, [&](std::string_view text) { file.write(text); });
  });
}

void ResultFiles::note_fault(const std::string& fault) {
  if (fault_.empty()) fault_ = fault;
}

void ResultFiles::save(const std::string& path, const std::function<void(OutputFile&)>& write) {
  if (path.empty()) return;
  attempt(path, [&] {
    const auto file = open_output(path, pipes_, ordered_to_end);
    write(*file);
    file->commit();
  });
}

bool ResultFiles::attempt(const std::string& path, const std::function<void()>& action) {
  try {
    action();
    return true;
  } catch (const WriteError& error) {
    if (!is_standard_output(path) || !reader_has_left(error)) note_fault(error.what());
  } catch (const UserError& error) {
    note_fault(error.what());
  } catch (const std::bad_alloc&) {
    note_fault(WriteError(path, ENOMEM).what());
  }
  return false;
}

}  // namespace posse
