#include "cli/config_file.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

#include "cnf/text_scanner.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

constexpr int64_t kSchema = 1;

std::string read_text(const std::string& path) {
  constexpr size_t kLongest = size_t{1} << 20;
  TextScanner scanner(open_file(path), path);
  std::string text;
  while (scanner.peek() != TextScanner::kEnd) {
    text += scanner.buffered();
    scanner.consume(scanner.buffered().size());
    if (text.size() > kLongest) throw UserError(path + ": a configuration cannot exceed 1 MiB");
  }
  return text;
}

/// The position after the string or comment that starts at `at`, or else after that character.
size_t after_token(std::string_view text, size_t at) {
  const char quote = text[at];
  if (quote == '#') return text.find('\n', at);
  if (quote != '"' && quote != '\'') return at + 1;
  const std::string triple(3, quote);
  const std::string mark = text.substr(at).starts_with(triple) ? triple : std::string(1, quote);
  for (at += mark.size(); at < text.size() && !text.substr(at).starts_with(mark); ++at)
    at += quote == '"' && text[at] == '\\' ? 1 : 0;
  return text.find_first_not_of(quote, at);
}

/// toml++ limits the depth of arrays and inline tables. But each part of a dotted key is a table
/// too, and it walks those by recursion until the stack ends.
void check_dots(std::string_view text, const std::string& path) {
  constexpr size_t kMostDots = 256;
  size_t dots = 0;
  for (size_t at = 0; at < text.size(); at = after_token(text, at)) {
    if (text[at] != '.' || ++dots <= kMostDots) continue;
    throw UserError(
        fmt::format("{}:{}: more than {} dots outside of strings; a key is the name of one option, "
                    "and has none",
                    path, 1 + std::ranges::count(text.substr(0, at), '\n'), kMostDots));
  }
}

std::string scalar_text(const toml::node& node) {
  if (const auto* text = node.as_string()) return text->get();
  if (const auto* number = node.as_integer()) return std::to_string(number->get());
  if (const auto* number = node.as_floating_point()) return fmt::format("{}", number->get());
  if (const auto* flag = node.as_boolean()) return flag->get() ? "true" : "false";
  throw UserError("expected a string, a number, true or false");
}

/// A list, which suits a portfolio, becomes its members with commas between them.
std::string value_text(const toml::node& node) {
  const auto* list = node.as_array();
  if (list == nullptr) return scalar_text(node);
  std::vector<std::string> items;
  for (const toml::node& item : *list) items.push_back(scalar_text(item));
  return fmt::to_string(fmt::join(items, ","));
}

}  // namespace

void apply_config(const std::string& path,
                  const std::function<void(const std::string&, const std::string&)>& set) {
  const std::string text = read_text(path);
  check_dots(text, path);
  toml::table table;
  try {
    table = toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw UserError(fmt::format("{}:{}: {}", path, error.source().begin.line, error.description()));
  }
  for (const auto& [key, node] : table) {
    std::string name(key.str());
    std::ranges::replace(name, '_', '-');
    try {
      if (name != "schema") {
        set(name, value_text(node));
      } else if (node.value<int64_t>() != kSchema) {
        throw UserError(fmt::format("this version reads schema {}", kSchema));
      }
    } catch (const UserError& error) {
      throw UserError(fmt::format("{}:{}: {}", path, node.source().begin.line, error.what()));
    }
  }
}

}  // namespace posse
