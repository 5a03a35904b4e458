#include "exchange/checkpoint_line.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "posse/error.hpp"

namespace posse {

std::string_view CheckpointLine::word() {
  if (!rest_) fail("it ends too early");
  const std::string_view rest = *std::exchange(rest_, std::nullopt);
  const size_t end = rest.find(' ');
  if (end != std::string_view::npos) rest_ = rest.substr(end + 1);
  return rest.substr(0, end);
}

Lit CheckpointLine::literal_of(std::string_view word, Var variables) const {
  const int64_t number = parse_number<int32_t>(word).value_or(0);
  if (number == 0 || std::abs(number) > std::min<int64_t>(variables, INT32_MAX))
    fail("a literal is not of this formula");
  return Lit::from_dimacs(static_cast<int>(number));
}

Lit CheckpointLine::literal(Var variables) { return literal_of(word(), variables); }

Var CheckpointLine::variable(Var variables) {
  const Lit lit = literal(variables);
  if (!lit.positive()) fail("a variable has a sign");
  return lit.var();
}

std::vector<Lit> CheckpointLine::literals(Var variables) {
  std::vector<Lit> result;
  for (std::string_view next = word(); next != "0"; next = word())
    result.push_back(literal_of(next, variables));
  std::vector<Lit> sorted = result;
  std::ranges::sort(sorted);
  if (std::ranges::adjacent_find(sorted, {}, &Lit::var) != sorted.end())
    fail("a variable is repeated");
  return result;
}

void CheckpointLine::end() const {
  if (rest_) fail("it has too many words");
}

void CheckpointLine::fail(std::string_view cause) const {
  throw UserError(fmt::format("the checkpoint is damaged: line {}: {}", line_, cause));
}

}  // namespace posse
