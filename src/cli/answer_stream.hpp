// The lines of a series, as its answers come: to standard output, and to the file of --output.
#pragma once

#include "cli/result_files.hpp"
#include "cnf/model_printer.hpp"

namespace posse {

class AnswerStream {
 public:
  /// Faults go to `files`. If `has_assumptions`, an `f` line follows each UNSAT.
  AnswerStream(const SolveCommand& command, bool has_assumptions, NamedPipes& pipes,
               ResultFiles& files);

  void add_answer(const Verdict& verdict, Var variables);
  void begin_listing(const std::vector<Var>& shown);
  void add_models(const PackedModels& models);
  /// The file appears under its name only now.
  void commit();

  /// Whether every place that should get the lines has failed.
  bool has_no_reader() const { return !printing_ && !file_; }

 private:
  /// Values are not printed under --no-model.
  void write(std::string_view lines, bool are_values);
  bool wants_values() const { return file_ || (printing_ && command_.print_model); }

  const SolveCommand& command_;
  bool has_assumptions_;
  ResultFiles& files_;
  bool printing_ = true;
  std::unique_ptr<OutputFile> file_;
  std::optional<ModelPrinter> printer_;
};

}  // namespace posse
