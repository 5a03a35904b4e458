// The lines of a series, as its answers come: to standard output, and to the file of --output.
#pragma once

#include "cli/reader_pace.hpp"
#include "cli/result_files.hpp"
#include "cnf/model_printer.hpp"

namespace posse {

class AnswerStream {
 public:
  /// Faults go to `files`. If `has_assumptions`, an `f` line follows each UNSAT. The time limit
  /// counts by the clock of `driver`.
  AnswerStream(const SolveCommand& command, bool has_assumptions, NamedPipes& pipes,
               ResultFiles& files, const Driver& driver);

  void add_answer(const Verdict& verdict, Var variables);
  void begin_listing(const Columns& columns);
  /// False if the run must end, and the reader was too slow to get the one model whole.
  bool add_models(const PackedModels& models);
  /// Says that models may be missing.
  void mark_as_cut(const std::string& reason);
  /// The file appears under its name only now.
  void commit();

  /// Whether every place that should get the lines has failed.
  bool has_no_reader() const { return !printing_ && !file_; }

 private:
  void write(std::string_view lines, bool are_values);
  void print_lines(std::string_view lines);
  void save_lines(std::string_view lines);
  /// Waits for the reader of standard output, if it has got much since the last time.
  void keep_pace();
  bool prints_values() const { return printing_ && printing_values_; }
  bool wants_values() const { return file_ || prints_values(); }

  const SolveCommand& command_;
  bool has_assumptions_;
  ResultFiles& files_;
  Impatience must_stop_;
  ReaderPace pace_;
  size_t printed_since_wait_ = 0;
  bool printing_ = true;
  bool printing_values_;
  /// Whether the last model on standard output lacks its end.
  bool broken_off_ = false;
  std::unique_ptr<OutputFile> file_;
  std::optional<ModelPrinter> printer_;
};

}  // namespace posse
