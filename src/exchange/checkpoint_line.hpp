// One line of a checkpoint: a key, and words that single spaces separate.
#pragma once

#include <limits>
#include <string>

#include "base/text.hpp"
#include "cnf/literal.hpp"

namespace posse {

/// Hands out its words in turn. Each fault is a UserError that names the line.
class CheckpointLine {
 public:
  CheckpointLine(std::string_view line, size_t number) : rest_(line), line_(number), key_(word()) {}

  std::string_view key() const { return key_; }
  std::string_view word();
  template <class Number>
  Number number(Number most = std::numeric_limits<Number>::max()) {
    const std::optional<Number> value = parse_number<Number>(word());
    if (!value || !(*value <= most)) fail("a number is malformed or out of range");
    return *value;
  }
  /// Of a variable below `variables`.
  Lit literal(Var variables);
  Var variable(Var variables);
  /// Up to a 0, and no variable twice.
  std::vector<Lit> literals(Var variables);
  /// No word may be left.
  void end() const;

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  Lit literal_of(std::string_view word, Var variables) const;

  std::optional<std::string_view> rest_;
  size_t line_;
  std::string_view key_;
};

}  // namespace posse
