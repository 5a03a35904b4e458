#pragma once

#include <cassert>

#include "cnf/literal.hpp"

namespace posse::cdcl {

constexpr Var kNoVar = UINT32_MAX >> 1;
constexpr Lit kNoLit = Lit::from_index(UINT32_MAX);

/// New numbers without gaps for the variables that stay, in their old order.
class Renumbering {
 public:
  template <class Stays>
  Renumbering(Var variables, const Stays& stays) : new_(variables, kNoVar) {
    for (Var var = 0; var < variables; ++var) {
      if (stays(var)) new_[var] = size_++;
    }
  }

  Var size() const { return size_; }
  bool keeps(Var var) const { return new_[var] != kNoVar; }
  Var operator()(Var var) const { return new_[var]; }
  Lit operator()(Lit lit) const {
    assert(keeps(lit.var()));
    return {new_[lit.var()], lit.positive()};
  }

  /// Moves the entries of a table by variable.
  template <class T>
  void apply(std::vector<T>& table) const {
    assert(table.size() == new_.size());
    for (Var var = 0; var < new_.size(); ++var) {
      if (keeps(var)) table[new_[var]] = table[var];
    }
    table.resize(size_);
    table.shrink_to_fit();
  }

 private:
  std::vector<Var> new_;
  Var size_ = 0;
};

}  // namespace posse::cdcl
