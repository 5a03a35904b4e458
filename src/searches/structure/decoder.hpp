// Information-set decoding (Prange), for long parities over variables that the other clauses
// push toward one value, as when they bound the number of errors in a code word.
//
// Models of the clauses alone show each variable's likely value. An attempt eliminates the
// parities in a random order, least certain variables first; gives all others their likely value;
// solves for the pivots; and asks CDCL whether the clauses accept that.
#pragma once

#include "searches/structure/gauss.hpp"
#include "session/session.hpp"

namespace posse {

class Decoder {
 public:
  /// The formula of `context` has the other clauses.
  Decoder(Context& context, std::span<const Parity> parities);

  /// An estimate of the chance that an attempt guesses all its free variables right.
  double chance() const { return chance_; }
  /// A model of the clauses and the parities, with luck.
  std::optional<Assignment> attempt();

 private:
  void sample();
  void order_columns();

  Context& context_;
  Var variables_;
  Session session_;
  ParityMatrix matrix_;
  size_t rows_;
  std::vector<double> true_share_;  // by column
  std::vector<uint32_t> order_;
  double chance_ = 0;
};

}  // namespace posse
