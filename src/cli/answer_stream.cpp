#include "cli/answer_stream.hpp"

#include "cli/output.hpp"
#include "cli/signals.hpp"
#include "cnf/answer.hpp"

namespace posse {

AnswerStream::AnswerStream(const SolveCommand& command, bool has_assumptions, NamedPipes& pipes,
                           ResultFiles& files, const Driver& driver)
    : command_(command),
      has_assumptions_(has_assumptions),
      files_(files),
      must_stop_([&command, &driver] {
        return reason_to_stop() || (command.time_limit && driver.elapsed() >= *command.time_limit);
      }),
      pace_(must_stop_),
      printing_values_(command.print_model) {
  const std::string& path = command.output_path;
  files.leave_answer_to_another();
  // An answer is worth waiting for its reader. A list may never end, and so ends on time.
  if (command.models) limit_patience_with_reader(must_stop_);
  if (path.empty()) return;
  if (is_standard_output(path)) {
    printing_values_ = true;
    return;
  }
  files.attempt(path, [&] {
    file_ = open_output(path, pipes, command.models ? must_stop_ : ordered_to_end);
  });
}

void AnswerStream::add_answer(const Verdict& verdict, Var variables) {
  std::string lines = status_line(verdict.status);
  if (verdict.status == Status::Unsatisfiable && has_assumptions_)
    lines += failed_line(*verdict.core);
  write(lines, false);
  if (verdict.status == Status::Unknown && command_.models) mark_as_cut(verdict.reason);
  if (verdict.status == Status::Satisfiable && !command_.models && wants_values())
    write_values(verdict.model, variables, [&](std::string_view text) { write(text, true); });
}

void AnswerStream::begin_listing(const Columns& columns) {
  if (wants_values()) printer_.emplace(columns);
}

bool AnswerStream::add_models(const PackedModels& models) {
  constexpr double kSecondsToEndAModel = 1;
  if (!wants_values()) return true;
  keep_pace();
  printer_->print(models, [&](std::string_view text) {
    // Only a single model can be that long.
    if (prints_values() && models.size() == 1 && printed_since_wait_ >= ReaderPace::kSafeBytes) {
      broken_off_ = !pace_.wait(kSecondsToEndAModel);
      printing_values_ = !broken_off_;
      printing_ = !pace_.is_unread();
      printed_since_wait_ = 0;
    }
    if (prints_values()) print_lines(text);
    save_lines(text);
    return wants_values();
  });
  return !broken_off_;
}

void AnswerStream::mark_as_cut(const std::string& reason) {
  const std::string mark = "c incomplete list: " + reason;
  print_lines(mark + (std::exchange(broken_off_, false) ? "; the last model breaks off\n" : "\n"));
  save_lines(mark + "\n");
}

void AnswerStream::write(std::string_view lines, bool are_values) {
  keep_pace();
  if (printing_values_ || !are_values) print_lines(lines);
  save_lines(lines);
}

void AnswerStream::print_lines(std::string_view lines) {
  printing_ = printing_ && files_.attempt("-", [&] { print(lines); });
  printed_since_wait_ += lines.size();
}

void AnswerStream::save_lines(std::string_view lines) {
  if (file_ && !files_.attempt(command_.output_path, [&] { file_->write(lines); })) file_.reset();
}

void AnswerStream::keep_pace() {
  if (!printing_ || printed_since_wait_ < ReaderPace::kSafeBytes / 8) return;
  pace_.wait();
  printing_ = !pace_.is_unread();
  printed_since_wait_ = 0;
}

void AnswerStream::commit() {
  if (file_) files_.attempt(command_.output_path, [&] { file_->commit(); });
  file_.reset();
}

}  // namespace posse
