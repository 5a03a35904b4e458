#include "proof/dense_variables.hpp"

#include "proof/drat.hpp"

namespace posse {

Lit DenseVariables::operator()(Lit lit) {
  if (lit.var() < input_variables_) return lit;
  const Var offset = lit.var() - input_variables_;
  const auto ranks = static_cast<uint32_t>(numbers_.size());
  std::vector<Var>& numbers = numbers_[offset % ranks];
  const size_t place = offset / ranks;
  if (place >= numbers.size()) numbers.resize(place + 1, kUnseen);
  if (numbers[place] == kUnseen) numbers[place] = next_++;
  return {numbers[place], lit.positive()};
}

std::string_view DenseVariables::operator()(std::string_view steps) {
  // A single rank leaves no gaps.
  if (numbers_.size() == 1) return steps;
  const auto rename = [this](Var var) { return (*this)(Lit(var, true)).var(); };
  return rename_variables(steps, input_variables_, rename, steps_);
}

}  // namespace posse
