// Each option of an engine or a generator is declared once, in a table. Parsing, help and the
// report come from that table.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace posse {

using OptionValue = std::variant<bool, int64_t, double, std::string>;

std::string to_string(const OptionValue& value);

struct OptionSpec {
  std::string_view name;
  OptionValue initial;
  std::string_view help;
  double min = 0;
  double max = 0;
  std::vector<std::string_view> choices = {};

  /// The values that it takes, for people.
  std::string range() const;
  /// Throws a UserError that gives the range.
  OptionValue parse(std::string_view text) const;
};

using OptionTable = std::vector<OptionSpec>;

constexpr double kMaxCount = 1e18;

OptionSpec flag_option(std::string_view name, bool initial, std::string_view help);
OptionSpec count_option(std::string_view name, int64_t initial, double min, double max,
                        std::string_view help);
OptionSpec real_option(std::string_view name, double initial, double min, double max,
                       std::string_view help);
OptionSpec choice_option(std::string_view name, std::vector<std::string_view> choices,
                         std::string_view initial, std::string_view help);

OptionSpec text_option(std::string_view name, std::string_view initial, std::string_view help);

OptionTable operator+(OptionTable first, const OptionTable& second);

/// A value for every option of one engine, in the order of its table.
class Options {
 public:
  using Entry = std::pair<std::string, OptionValue>;

  Options() = default;
  explicit Options(const OptionTable& table);

  void set(std::string_view name, OptionValue value);
  const OptionValue& operator[](std::string_view name) const;

  bool flag(std::string_view name) const { return std::get<bool>((*this)[name]); }
  uint64_t count(std::string_view name) const {
    return static_cast<uint64_t>(std::get<int64_t>((*this)[name]));
  }
  double real(std::string_view name) const { return std::get<double>((*this)[name]); }
  const std::string& choice(std::string_view name) const {
    return std::get<std::string>((*this)[name]);
  }
  const std::vector<Entry>& entries() const { return entries_; }

 private:
  size_t find(std::string_view name) const;

  std::vector<Entry> entries_;
};

}  // namespace posse
