#pragma once

#include <deque>

#include "cnf/literal.hpp"
#include "cnf/text_scanner.hpp"

namespace posse {

struct CheckedSize {
  uint64_t variables = 0;
  uint64_t clauses = 0;
};

struct ProofStep {
  bool deletion = false;
  std::vector<Lit> clause;
  /// In LRAT: the number of an added clause.
  int64_t id = 0;
  /// In LRAT: an addition's hints, or the numbers of the clauses to delete.
  std::vector<int64_t> ids;
};

/// Reads any solver's proof: DRAT or LRAT, text or binary, plain or compressed. Throws a UserError.
///
/// The proof may lie in the solver's other output, whose lines are skipped. That cannot make a
/// false proof pass, since every step that is read is checked.
class ProofReader {
 public:
  ProofReader(std::unique_ptr<ByteSource> source, const std::string& name, CheckedSize size);

  bool is_lrat() const { return lrat_; }
  /// False at the end.
  bool next(ProofStep& step);
  /// Names the file, and the line or the number of the last step.
  [[noreturn]] void fail(std::string_view message) const;

 private:
  TextScanner open(std::unique_ptr<ByteSource> source, CheckedSize size);
  bool next_binary(ProofStep& step);
  int64_t binary_number(const char* what);
  bool next_text(ProofStep& step);
  /// The first word of the next step; empty at the end.
  std::string first_word();
  /// Within a step.
  std::string next_word();
  int64_t text_number(const char* what);
  int64_t number_in(std::string_view word, const char* what) const;
  void skip_remark(std::string_view word);
  void add_literal(ProofStep& step, int64_t number) const;
  void check_length(size_t numbers) const;

  std::string name_;
  bool binary_ = false;
  bool lrat_ = false;
  TextScanner text_;
  std::deque<std::string> ahead_;  // the words that were read to tell the kind of proof
  uint64_t steps_ = 0;
  /// A step names each variable or clause about once, so this grows with their number.
  uint64_t longest_step_;
  std::string skipped_;  // for a failure: the first skipped line that may be a damaged step
};

}  // namespace posse
