#include "cli/config_file.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

#include "base/text.hpp"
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
  return list == nullptr ? scalar_text(node) : join(*list, ",", scalar_text);
}

}  // namespace

void apply_config(const std::string& path,
                  const std::function<void(const std::string&, const std::string&)>& set) {
  toml::table table;
  try {
    table = toml::parse(read_text(path));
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
