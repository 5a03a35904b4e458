#include "cnf/extras.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "cnf/projection_comment.hpp"
#include "cnf/words.hpp"

namespace posse {
namespace {

Lit literal_in(const TextScanner& text, std::string_view word, std::string_view what) {
  const size_t sign = is_digit(word[0]) ? 0 : 1;
  // A leading 0 may be the end of the list, with a space missing.
  if (!is_integer(word) || word[sign] == '0')
    text.fail(fmt::format("expected a literal in {}, found {}", what, in_quotes(word)));
  const auto number = parse_number<uint64_t>(word.substr(sign));
  if (!number || *number > kMaxVariables)
    text.fail(fmt::format("literal {} is beyond the limit of {} variables", word, kMaxVariables));
  return {static_cast<Var>(*number - 1), word[0] != '-'};
}

/// From the end of a line of a query to the next line that is no comment.
void continue_query(TextScanner& text, std::optional<Shown>& shown) {
  if (text.peek() == TextScanner::kEnd)
    text.fail("the last query has no 0, so the file may be cut short");
  text.skip_line();
  while (text.skip_blanks() == 'c' || text.peek() == 'C') {
    text.advance();
    read_shown(text, shown);
    text.skip_line();
    if (text.after_lone_return() && text.saw_line_feed()) text.fail(kAfterLoneReturn);
  }
}

/// From `word` on: literals and their 0, all on this line. `what` names the kind of line.
std::vector<Lit> read_literal_line(TextScanner& text, std::string word, std::string_view what) {
  std::vector<Lit> literals;
  for (; word != "0"; word = text.word()) {
    if (word.empty()) text.fail(fmt::format("{} must end in 0 on its own line", what));
    literals.push_back(literal_in(text, word, what));
  }
  return literals;
}

/// After its `a`. Like a clause, it may span lines and comments.
std::vector<Lit> read_query(TextScanner& text, std::optional<Shown>& shown) {
  std::vector<Lit> literals;
  for (std::string word = text.word(); word != "0"; word = text.word()) {
    if (word == "a") text.fail("the query above this one has no 0");
    if (word.empty())
      continue_query(text, shown);
    else
      literals.push_back(literal_in(text, word, "a query"));
  }
  return literals;
}

/// One that no list of literals can reach may come out lower, but still out of reach.
uint32_t read_bound(TextScanner& text) {
  static_assert(kMaxLiterals < UINT32_MAX);
  const std::string word = text.word();
  if (!is_integer(word) || !is_digit(word[0]))
    text.fail("expected a bound of 0 or more, found " + word_or_line_end(word));
  return parse_number<uint32_t>(word).value_or(UINT32_MAX);
}

}  // namespace

std::optional<Dialect> dialect_named(std::string_view word) {
  if (word == "cnf") return Dialect::Cnf;
  if (word == "knf") return Dialect::Knf;
  if (word == "cnf+") return Dialect::CnfPlus;
  if (word == "inccnf") return Dialect::Queries;
  return std::nullopt;
}

std::optional<std::string_view> Extras::kind_of(std::string_view word, bool starts_line,
                                                Dialect dialect) {
  if (dialect == Dialect::CnfPlus && (word == "<=" || word == ">=")) return "a cardinality line";
  if (!starts_line) return std::nullopt;
  if (dialect == Dialect::Queries) {
    if (word == "a") return "a query";
  } else if (starts_xor_line(word)) {
    return "an XOR line";
  }
  if (dialect == Dialect::Knf && word == "k") return "a cardinality line";
  return std::nullopt;
}

Var Extras::read(TextScanner& text, const std::string& word, ClauseList& clauses, Var highest) {
  if (word.ends_with('=')) {
    read_relation(text, word == "<=", clauses);
    return highest;
  }
  if (clauses.literals.size() > clauses.starts.back())
    text.fail("the clause above this line has no 0");
  std::vector<Lit> literals;
  if (word == "k") {
    constraints.cardinalities.least.push_back(read_bound(text));
    literals = read_literal_line(text, text.word(), "a cardinality line");
    constraints.cardinalities.literals.add(literals);
  } else if (word == "a") {
    literals = read_query(text, shown);
  } else {
    literals = read_literal_line(text, word == "x" ? text.word() : word.substr(1), "an XOR line");
    if (literals.empty())
      text.fail("an XOR line needs a literal; solvers disagree on an empty one");
    constraints.parities.add(literals);
  }
  for (const Lit lit : literals) highest = std::max(highest, lit.var() + 1);
  if (word == "a") queries.push_back({clauses.size(), highest, std::move(literals)});
  return highest;
}

void Extras::read_relation(TextScanner& text, bool at_most, ClauseList& clauses) {
  const Clause open = Clause(clauses.literals).subspan(clauses.starts.back());
  if (open.empty()) text.fail("a cardinality line needs literals before its relation, and no 0");
  const uint32_t bound = read_bound(text);
  const auto size = static_cast<uint32_t>(open.size());
  auto& [literals, least] = constraints.cardinalities;
  if (at_most)
    literals.add(negation(open));
  else
    literals.add(open);
  least.push_back(at_most ? size - std::min(size, bound) : bound);
  clauses.literals.resize(clauses.starts.back());
  // The format has no 0 here, but one cannot mean anything else.
  if (text.skip_blanks() != '0') return;
  if (const std::string word = text.word(); word != "0")
    text.fail("expected the end of the line after the bound, found " + in_quotes(word));
}

Input Extras::complete(const TextScanner& text, ClauseList clauses, Var highest, Var listed) && {
  const uint32_t written = clauses.size();
  Var variables = listed;
  if (!constraints.empty()) encode(constraints, variables, clauses);
  if (variables > kMaxVariables || clauses.size() > kMaxClauses ||
      clauses.literals.size() > kMaxLiterals) {
    text.fail(fmt::format(
        "with its constraints encoded, the formula exceeds the limit of {} variables, {} clauses "
        "or {} literals",
        kMaxVariables, kMaxClauses, kMaxLiterals));
  }
  const uint32_t added = clauses.size() - written;
  return {.formula = Formula(variables > listed ? variables : highest, std::move(clauses)),
          .variables = listed,
          .constraints = std::move(constraints),
          .encoding_clauses = added,
          .queries = std::move(queries),
          .shown = std::move(shown)};
}

Formula Input::written() const {
  const auto starts = formula.starts().first(formula.starts().size() - encoding_clauses);
  return {formula.variables(), formula.literals().first(starts.back()), starts, nullptr};
}

}  // namespace posse
