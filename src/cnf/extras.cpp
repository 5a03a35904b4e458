#include "cnf/extras.hpp"

#include <fmt/format.h>

#include "cnf/extra_lines.hpp"
#include "cnf/words.hpp"

namespace posse {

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
