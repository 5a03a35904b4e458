#pragma once

#include <string>
#include <string_view>

#include "cnf/literal.hpp"
#include "proof/drat.hpp"

namespace posse {

/// Closes the gaps that ProofVariables leaves: the variables that a proof defines are numbered in
/// the order in which they first appear. Those of the input keep their numbers.
class DenseVariables {
 public:
  DenseVariables(Var input_variables, uint32_t ranks)
      : input_variables_(input_variables), next_(input_variables), numbers_(ranks) {}

  Lit operator()(Lit lit) {
    if (lit.var() < input_variables_) return lit;
    const Var offset = lit.var() - input_variables_;
    const auto ranks = static_cast<uint32_t>(numbers_.size());
    std::vector<Var>& numbers = numbers_[offset % ranks];
    const size_t place = offset / ranks;
    if (place >= numbers.size()) numbers.resize(place + 1, kUnseen);
    if (numbers[place] == kUnseen) numbers[place] = next_++;
    return {numbers[place], lit.positive()};
  }

  /// Whole binary steps. The result is valid until the next call, and as long as `steps` is.
  std::string_view operator()(std::string_view steps) {
    // A single rank leaves no gaps.
    if (numbers_.size() == 1) return steps;
    const auto rename = [this](Var var) { return (*this)(Lit(var, true)).var(); };
    return rename_variables(steps, input_variables_, rename, steps_);
  }

  /// The input's and those that it has numbered.
  Var variables() const { return next_; }

 private:
  static constexpr Var kUnseen = UINT32_MAX;

  Var input_variables_;
  Var next_;
  std::vector<std::vector<Var>> numbers_;  // by rank, and then in the order of that rank's supply
  std::string steps_;
};

}  // namespace posse
