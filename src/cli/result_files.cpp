#include "cli/result_files.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "cli/csv.hpp"
#include "cnf/answer.hpp"
#include "posse/error.hpp"
#include "proof/drat.hpp"

namespace posse {
namespace {

namespace fs = std::filesystem;

void write_assignment(AtomicFile& file, const Assignment& values, const RunSummary& summary) {
  write_values(values, summary.prepared->input.variables,
               [&](std::string_view text) { file.write(text); });
}

}  // namespace

void ResultFiles::check() const {
  std::set<fs::path> used;
  for (const std::string& path :
       {command_.json_path, command_.output_path, command_.best_path, command_.trace_path,
        command_.falsifications_path, command_.proof_path, command_.checkpoint_path}) {
    if (path.empty()) continue;
    std::error_code ignored;
    if (fs::equivalent(path, command_.input.path, ignored))
      throw UserError(path + ": this output would replace the input");
    check_writable(path);
    const bool device = fs::exists(path, ignored) && !fs::is_regular_file(path, ignored);
    if (device && path == command_.checkpoint_path)
      throw UserError(path + ": a checkpoint must be a regular file");
    if (!device && !path.starts_with("/dev/std") &&
        !used.insert(fs::weakly_canonical(fs::absolute(path), ignored)).second) {
      throw UserError(path + ": two outputs have this path");
    }
  }
  if (!command_.settings.proving) return;
  const ProofLog trial(command_.settings.scratch_dir);
  if (!trial.fault().empty()) throw UserError(trial.fault());
}

bool ResultFiles::save_checkpoint(const Checkpoint& checkpoint, const FormulaStamp& stamp) {
  try {
    AtomicFile file(command_.checkpoint_path);
    file.write(format_checkpoint(checkpoint, stamp));
    file.sync();
    file.commit();
    checkpoint_fault_.clear();
  } catch (const UserError& error) {
    checkpoint_fault_ = error.what();
  }
  return checkpoint_fault_.empty();
}

bool ResultFiles::add_to_proof(std::string_view steps) {
  try {
    if (!proof_) proof_.emplace(command_.proof_path);
    if (command_.text_proof)
      proof_->write(steps_as_text(steps));
    else
      proof_->write(steps);
    return true;
  } catch (const UserError& error) {
    note_fault(error.what());
    return false;
  }
}

void ResultFiles::end_proof(bool whole) {
  try {
    if (whole) proof_->commit();
  } catch (const UserError& error) {
    note_fault(error.what());
  }
  proof_.reset();
}

void ResultFiles::save_results(const RunSummary& summary) {
  const RunResult& result = summary.result;
  const bool satisfiable = result.verdict.status == Status::Satisfiable;
  save(command_.output_path, [&](AtomicFile& file) {
    file.write(status_line(result.verdict.status));
    if (satisfiable) write_assignment(file, result.verdict.model, summary);
  });
  save(command_.json_path, [&](AtomicFile& file) { file.write(json_report(summary)); });
  save(command_.trace_path, [&](AtomicFile& file) { file.write(trace_csv(result.ranks.engines)); });
  if (summary.prepared == nullptr) return;
  save(command_.falsifications_path, [&](AtomicFile& file) {
    file.write(falsifications_csv(summary.prepared->job.formula, result.ranks.falsifications));
  });
  save(command_.best_path, [&](AtomicFile& file) {
    file.write(fmt::format("c falsified clauses: {}\n", *best_falsified(summary)));
    if (satisfiable) return write_assignment(file, result.verdict.model, summary);
    write_assignment(file, result.ranks.best ? result.ranks.best->unpack() : Assignment(), summary);
  });
}

void ResultFiles::note_fault(const std::string& fault) {
  if (fault_.empty()) fault_ = fault;
}

void ResultFiles::save(const std::string& path, const std::function<void(AtomicFile&)>& write) {
  if (path.empty()) return;
  try {
    AtomicFile file(path);
    write(file);
    file.commit();
  } catch (const UserError& error) {
    note_fault(error.what());
  }
}

}  // namespace posse
