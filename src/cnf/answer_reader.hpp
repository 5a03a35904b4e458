// Reads any solver's output as it goes, in memory that follows the variables and not the length of
// the text: `s`, `v` and `f` lines among other output, MiniSat's result file, or bare literals.
#pragma once

#include "cnf/literal.hpp"
#include "cnf/text_scanner.hpp"
#include "posse/status.hpp"

namespace posse {

/// Literals in the order in which they first came.
class LiteralSet {
 public:
  void add(Lit lit);
  void add_all(Clause literals) {
    for (const Lit lit : literals) add(lit);
  }
  void clear();

  bool has_variable(Var var) const { return var < signs_.size() && signs_[var] != 0; }
  const std::vector<Lit>& literals() const { return literals_; }
  bool empty() const { return literals_.empty(); }

 private:
  std::vector<Lit> literals_;
  std::vector<uint8_t> signs_;  // a bit for each
};

/// An output has an answer for each `s` line, and an answer any number of models.
class AnswerListener {
 public:
  virtual ~AnswerListener() = default;

  /// Some solvers give the values first. Without an `s` line this is never called.
  virtual void on_status(Status status) = 0;
  /// No literal comes twice. The model starts on `line`.
  virtual void on_model(Clause literals, uint64_t line) = 0;
  virtual void on_failed_assumptions() {}
  virtual void on_answer_end() {}
};

/// Throws a UserError, also if there is no answer at all.
void scan_answers(TextScanner& text, AnswerListener& listener);

}  // namespace posse
