#pragma once

#include "cnf/literal.hpp"
#include "cnf/text_scanner.hpp"

namespace posse {

struct ProofStep {
  bool deletion = false;
  std::vector<Lit> clause;
};

/// Reads any solver's DRAT proof: text or binary, plain or compressed. Throws a UserError.
///
/// The proof may lie in the solver's other output, whose lines are skipped. That cannot make a
/// false proof pass, since every step that is read is checked.
class ProofReader {
 public:
  ProofReader(std::unique_ptr<ByteSource> source, const std::string& name);

  /// False at the end.
  bool next(ProofStep& step);
  /// Names the file, and the line or the number of the last step.
  [[noreturn]] void fail(std::string_view message) const;

 private:
  bool next_binary(ProofStep& step);
  bool next_text(ProofStep& step);
  void skip_remark(std::string_view word);
  Lit literal(uint64_t number, bool negative) const;

  std::string name_;
  bool binary_ = false;
  TextScanner text_;
  uint64_t steps_ = 0;
  std::string skipped_;  // for a failure: the first skipped line that may be a damaged step
};

}  // namespace posse
