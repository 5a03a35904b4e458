#include "cli/answer_stream.hpp"

#include "cli/output.hpp"
#include "cli/signals.hpp"
#include "cnf/answer.hpp"

namespace posse {

AnswerStream::AnswerStream(const SolveCommand& command, bool has_assumptions, NamedPipes& pipes,
                           ResultFiles& files)
    : command_(command), has_assumptions_(has_assumptions), files_(files) {
  const std::string& path = command.output_path;
  files.leave_answer_to_another();
  if (path.empty()) return;
  files.attempt(path, [&] { file_ = open_output(path, pipes, ordered_to_end); });
  // The two would be mixed line by line.
  printing_ = !is_standard_output(path);
}

void AnswerStream::add_answer(const Verdict& verdict, Var variables) {
  std::string lines = status_line(verdict.status);
  if (verdict.status == Status::Unsatisfiable && has_assumptions_)
    lines += failed_line(*verdict.core);
  write(lines, false);
  if (verdict.status == Status::Satisfiable && !command_.models && wants_values())
    write_values(verdict.model, variables, [&](std::string_view text) { write(text, true); });
}

void AnswerStream::begin_listing(const std::vector<Var>& shown) {
  if (wants_values()) printer_.emplace(shown);
}

void AnswerStream::add_models(const PackedModels& models) {
  if (wants_values()) printer_->print(models, [&](std::string_view text) { write(text, true); });
}

void AnswerStream::write(std::string_view lines, bool are_values) {
  if (printing_ && (command_.print_model || !are_values))
    printing_ = files_.attempt("-", [&] { print(lines); });
  if (file_ && !files_.attempt(command_.output_path, [&] { file_->write(lines); })) file_.reset();
}

void AnswerStream::commit() {
  if (file_) files_.attempt(command_.output_path, [&] { file_->commit(); });
  file_.reset();
}

}  // namespace posse
