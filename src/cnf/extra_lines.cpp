#include "cnf/extra_lines.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "cnf/words.hpp"

namespace posse {
namespace {

std::string found(std::string_view word) {
  return word.empty() ? "the end of the line" : in_quotes(word);
}

/// Adds to `literals`, and returns what is wrong with the line, if anything.
std::optional<std::string> scan_literals(TextScanner& text, std::string word, std::string_view what,
                                         std::vector<Lit>& literals) {
  for (; word != "0"; word = text.word()) {
    if (word.empty()) return fmt::format("{} must end in 0 on its own line", what);
    const bool has_sign = !is_digit(word[0]);
    // A leading 0 may be the end of the list, with a space missing.
    if (!is_integer(word) || word[has_sign ? 1 : 0] == '0')
      return fmt::format("expected a literal in {}, found {}", what, in_quotes(word));
    const auto number = parse_number<uint64_t>(std::string_view(word).substr(has_sign ? 1 : 0));
    if (!number || *number > kMaxVariables)
      return fmt::format("literal {} is beyond the limit of {} variables", word, kMaxVariables);
    literals.emplace_back(static_cast<Var>(*number - 1), word[0] != '-');
  }
  return std::nullopt;
}

}  // namespace

std::vector<Lit> read_literal_line(TextScanner& text, std::string word, std::string_view what) {
  std::vector<Lit> literals;
  if (const auto fault = scan_literals(text, std::move(word), what, literals)) text.fail(*fault);
  return literals;
}

uint32_t read_bound(TextScanner& text) {
  static_assert(kMaxLiterals < UINT32_MAX);
  const std::string word = text.word();
  if (!is_integer(word) || !is_digit(word[0]))
    text.fail("expected a bound of 0 or more, found " + found(word));
  return parse_number<uint32_t>(word).value_or(UINT32_MAX);
}

void read_shown(TextScanner& text, std::optional<Shown>& shown) {
  if (text.word() != "c") return;
  const std::string kind = text.word();
  if (kind != "ind" && (kind != "p" || text.word() != "show")) return;
  std::string word = text.word();
  if (kind == "ind" && !is_integer(word)) return;  // prose
  const std::string_view what = kind == "ind" ? "a 'c ind' line" : "a 'c p show' line";
  std::vector<Lit> literals;
  std::optional<std::string> fault = scan_literals(text, std::move(word), what, literals);
  if (!shown) shown.emplace();
  for (const Lit lit : literals) {
    if (!lit.positive()) fault = fmt::format("{} lists variables, not {}", what, lit.dimacs());
    shown->variables.push_back(lit.var());
  }
  if (!fault && is_integer(text.word())) fault = fmt::format("{} goes on after its 0", what);
  if (fault && shown->fault.empty()) shown->fault = text.locate(text.line(), *fault);
}

}  // namespace posse
