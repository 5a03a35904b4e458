#pragma once

#include <string>
#include <string_view>

#include "base/key_table.hpp"
#include "cnf/literal.hpp"
#include "proof/drat.hpp"

namespace posse {

/// Closes the gaps that ProofVariables leaves: the variables that a proof defines are numbered in
/// the order in which they first appear. Those of the input keep their numbers.
class DenseVariables {
 public:
  DenseVariables(Var input_variables, uint32_t ranks)
      : input_variables_(input_variables), next_(input_variables), has_gaps_(ranks > 1) {}

  Lit operator()(Lit lit) {
    if (lit.var() < input_variables_) return lit;
    Var& number = numbers_[lit.var() + 1];
    if (number == 0) number = ++next_;
    return {number - 1, lit.positive()};
  }

  /// Whole binary steps. The result is valid until the next call, and as long as `steps` is.
  std::string_view operator()(std::string_view steps) {
    if (!has_gaps_) return steps;
    const auto rename = [this](Var var) { return (*this)(Lit(var, true)).var(); };
    return rename_variables(steps, input_variables_, rename, steps_);
  }

  /// The input's and those that it has numbered.
  Var variables() const { return next_; }

 private:
  Var input_variables_;
  Var next_;
  bool has_gaps_;
  KeyTable<Var, Var> numbers_;  // both counted from 1
  std::string steps_;
};

}  // namespace posse
