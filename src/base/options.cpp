#include "base/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "posse/error.hpp"

namespace posse {

std::string to_string(const OptionValue& value) {
  return std::visit([](const auto& held) { return fmt::format("{}", held); }, value);
}

std::string OptionSpec::range() const {
  if (std::holds_alternative<bool>(initial)) return "true|false";
  if (choices.empty()) {
    if (std::holds_alternative<std::string>(initial)) return "text";
    return max == kMaxCount ? fmt::format("{}..", min) : fmt::format("{}..{}", min, max);
  }
  return fmt::to_string(fmt::join(choices, "|"));
}

OptionValue OptionSpec::parse(std::string_view text) const {
  const bool whole = std::holds_alternative<int64_t>(initial);
  if (std::holds_alternative<bool>(initial)) {
    if (text == "true" || text == "on" || text == "1") return true;
    if (text == "false" || text == "off" || text == "0") return false;
  } else if (std::holds_alternative<std::string>(initial)) {
    if (choices.empty() || std::ranges::find(choices, text) != choices.end())
      return std::string(text);
  } else if (const auto number = parse_number<double>(text);
             number && *number >= min && *number <= max) {
    if (!whole) return *number;
    if (std::floor(*number) == *number) return static_cast<int64_t>(*number);
  }
  throw UserError(fmt::format("{} takes {}{}, not '{}'", name, whole ? "a whole number in " : "",
                              range(), text));
}

OptionSpec flag_option(std::string_view name, bool initial, std::string_view help) {
  return {name, initial, help};
}

OptionSpec count_option(std::string_view name, int64_t initial, double min, double max,
                        std::string_view help) {
  return {name, initial, help, min, max};
}

OptionSpec real_option(std::string_view name, double initial, double min, double max,
                       std::string_view help) {
  return {name, initial, help, min, max};
}

OptionSpec choice_option(std::string_view name, std::vector<std::string_view> choices,
                         std::string_view initial, std::string_view help) {
  return {name, std::string(initial), help, 0, 0, std::move(choices)};
}

OptionSpec text_option(std::string_view name, std::string_view initial, std::string_view help) {
  return {name, std::string(initial), help};
}

OptionTable operator+(OptionTable first, const OptionTable& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Options::Options(const OptionTable& table) {
  for (const OptionSpec& spec : table) entries_.emplace_back(spec.name, spec.initial);
}

void Options::set(std::string_view name, OptionValue value) {
  entries_[find(name)].second = std::move(value);
}

const OptionValue& Options::operator[](std::string_view name) const {
  return entries_[find(name)].second;
}

size_t Options::find(std::string_view name) const {
  for (size_t i = 0; i < entries_.size(); ++i) {
    if (entries_[i].first == name) return i;
  }
  throw std::logic_error(fmt::format("no option '{}' was declared", name));
}

}  // namespace posse
