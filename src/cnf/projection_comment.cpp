#include "cnf/projection_comment.hpp"

#include <fmt/format.h>

#include <array>

#include "base/text.hpp"
#include "cnf/words.hpp"

namespace posse {
namespace {

/// Other names for a projection, and words that go with them.
constexpr std::array<std::string_view, 11> kProjectionWords{
    "ind",       "show",       "pshow",    "vp",      "pv",         "project",
    "projected", "projection", "sampling", "support", "independent"};
constexpr std::array<std::string_view, 6> kFillerWords{"p",    "set",       "var",
                                                       "vars", "variables", "on"};

bool is_among(std::string_view word, std::span<const std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool belongs_to_a_heading(const std::string& item) {
  const std::string word = lower(item.substr(item.starts_with('_') ? 1 : 0));
  return is_among(word, kProjectionWords) || is_among(word, kFillerWords);
}

bool is_letter(int c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/// What people put around the items of a list.
bool separates(int c) {
  return TextScanner::is_blank(c) ||
         std::string_view(",;:=[](){}").find(static_cast<char>(c)) != std::string_view::npos;
}

/// Consumes the characters that `belongs` takes. Only the start of a long run is kept.
template <class Belongs>
std::string take_run(TextScanner& text, const Belongs& belongs) {
  constexpr size_t kLongest = 40;
  std::string run;
  for (int c = text.peek(); !TextScanner::ends_line(c) && belongs(c); c = text.peek()) {
    if (run.size() < kLongest) run.push_back(static_cast<char>(c));
    text.advance();
  }
  return run;
}

std::string take_name(TextScanner& text) {
  take_run(text, [](int c) { return TextScanner::is_blank(c) || c == '-' || c == '_'; });
  return lower(take_run(text, is_letter));
}

std::string take_item(TextScanner& text) {
  take_run(text, separates);
  return take_run(text, [](int c) { return !separates(c); });
}

/// The rest of a comment, taken for a list of variables.
struct VariableList {
  explicit VariableList(TextScanner& text) {
    std::string item = take_item(text);
    for (; belongs_to_a_heading(item); item = take_item(text)) has_longer_heading = true;
    for (; !item.empty(); item = take_item(text)) {
      if (items++ == 0) starts_with_number = is_integer(item);
      // A remark may follow the list.
      if (closed && !is_integer(item)) break;
      all_have_digits = all_have_digits && std::ranges::any_of(item, is_digit);
      add(item);
      if (!all_have_digits && !starts_with_number) break;
    }
    if (!closed) note("must end in 0 on its own line");
  }

  void add(const std::string& item) {
    if (std::exchange(closed, item == "0")) return note("goes on after its 0");
    if (closed) return;
    const auto number = parse_number<uint64_t>(item.substr(item.starts_with('+') ? 1 : 0));
    // A leading 0 may be the end of the list with a space missing, or follow a thousands' comma.
    if (!number || *number == 0 || item[0] == '0')
      note("lists variables, not " + in_quotes(item));
    else if (*number > kMaxVariables)
      note(fmt::format("has {}, which is beyond the limit of {} variables", item, kMaxVariables));
    else if (fault.empty())
      variables.push_back(static_cast<Var>(*number - 1));
  }

  void note(const std::string& cause) {
    if (fault.empty()) fault = cause;
  }

  std::vector<Var> variables;
  std::string fault;
  size_t items = 0;
  bool has_longer_heading = false;
  bool starts_with_number = false;
  bool all_have_digits = true;
  bool closed = false;
};

/// Consumes the words before the list. Empty unless they are all about a projection.
std::string take_heading(TextScanner& text) {
  constexpr size_t kMostWords = 4;
  std::vector<std::string> words;
  bool names_projection = false;
  do {
    words.push_back(take_name(text));
    const bool names = is_among(words.back(), kProjectionWords);
    if (!names && !is_among(words.back(), kFillerWords)) return "";
    names_projection = names_projection || names;
    if (words.back() == "show" || words.back() == "ind") break;
  } while (words.size() < kMostWords &&
           (is_letter(text.skip_blanks()) || text.peek() == '-' || text.peek() == '_'));
  return names_projection ? fmt::to_string(fmt::join(words, " ")) : "";
}

}  // namespace

void read_shown(TextScanner& text, std::optional<Shown>& shown) {
  const std::string heading = take_heading(text);
  if (heading.empty()) return;
  // As in `c ind2 17` or `c ind[2] 17`, which say what a variable stands for.
  const bool is_part_of_a_name = is_digit(text.peek()) || text.peek() == '[' || text.peek() == '_';
  const bool is_setting = text.skip_blanks() == '=' || text.peek() == ':';
  VariableList list(text);
  const bool is_standard =
      !list.has_longer_heading && (heading == "p show" || (heading == "ind" && !is_part_of_a_name));
  if (is_standard) {
    const bool is_list = list.starts_with_number || (list.items > 0 && list.all_have_digits);
    if (heading == "ind" && !is_list) return;
    if (is_setting && list.variables.empty()) list.note("names no variable");
  } else if (!list.all_have_digits || list.items < (is_part_of_a_name && !list.closed ? 3 : 2)) {
    return;
  }
  if (!shown) shown.emplace();
  shown->variables.insert(shown->variables.end(), list.variables.begin(), list.variables.end());
  if (!shown->fault.empty() || (is_standard && list.fault.empty())) return;
  shown->fault = text.locate(text.line(),
                             is_standard ? fmt::format("a 'c {}' line {}", heading, list.fault)
                                         : "this comment looks like a projection; write it as "
                                           "'c p show VARIABLES 0', remove it, or give --project");
}

}  // namespace posse
