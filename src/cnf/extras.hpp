// What a file has besides clauses, while it is read: XOR lines, cardinality lines and queries.
#pragma once

#include "cnf/dimacs.hpp"
#include "cnf/text_scanner.hpp"

namespace posse {

/// Other solvers end a comment at LF alone, and would not see such a line.
constexpr std::string_view kAfterLoneReturn =
    "this follows a lone CR in a comment, and other lines end in LF, so it may be part of the "
    "comment; make the line ends alike";

/// The second word of the header.
enum class Dialect { Cnf, Knf, CnfPlus, Queries };

std::optional<Dialect> dialect_named(std::string_view word);

class Extras {
 public:
  /// If `word` begins such a line in this dialect: the kind of line, for people. In CNF+ the word
  /// is the relation, which comes after the literals.
  static std::optional<std::string_view> kind_of(std::string_view word, bool starts_line,
                                                 Dialect dialect);

  /// Reads on from `word`, up to the end of the line's content. A relation takes the literals of
  /// the open clause out of `clauses`. Returns the variables up to the highest that the line names.
  Var read(TextScanner& text, const std::string& word, ClauseList& clauses, Var highest);

  /// Adds the encoding of the constraints. Its variables come after the first `listed`.
  Input complete(const TextScanner& text, ClauseList clauses, Var highest, Var listed) &&;

  Constraints constraints;
  std::vector<InputQuery> queries;
  std::optional<Shown> shown;

 private:
  void read_relation(TextScanner& text, bool at_most, ClauseList& clauses);
};

}  // namespace posse
