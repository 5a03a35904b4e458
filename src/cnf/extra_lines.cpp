#include "cnf/extra_lines.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "cnf/projection_comment.hpp"
#include "cnf/words.hpp"

namespace posse {
namespace {

std::string found(std::string_view word) {
  return word.empty() ? "the end of the line" : in_quotes(word);
}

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

}  // namespace

std::vector<Lit> read_literal_line(TextScanner& text, std::string word, std::string_view what) {
  std::vector<Lit> literals;
  for (; word != "0"; word = text.word()) {
    if (word.empty()) text.fail(fmt::format("{} must end in 0 on its own line", what));
    literals.push_back(literal_in(text, word, what));
  }
  return literals;
}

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

uint32_t read_bound(TextScanner& text) {
  static_assert(kMaxLiterals < UINT32_MAX);
  const std::string word = text.word();
  if (!is_integer(word) || !is_digit(word[0]))
    text.fail("expected a bound of 0 or more, found " + found(word));
  return parse_number<uint32_t>(word).value_or(UINT32_MAX);
}

}  // namespace posse
