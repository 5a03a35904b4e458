#pragma once

#include <string>
#include <string_view>

#include "cnf/literal.hpp"

namespace posse {

/// Closes the gaps that ProofVariables leaves: the variables that a proof defines are numbered in
/// the order in which they first appear. Those of the input keep their numbers.
class DenseVariables {
 public:
  DenseVariables(Var input_variables, uint32_t ranks)
      : input_variables_(input_variables), next_(input_variables), numbers_(ranks) {}

  Lit operator()(Lit lit);
  /// Whole binary steps. The result is valid until the next call, and as long as `steps` is.
  std::string_view operator()(std::string_view steps);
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
