// The values of the outermost inputs, by which several engines divide one enumeration. Each goes on
// through the cases in their order, and jumps to a random open one when it meets a refuted one.
#pragma once

#include <cassert>

#include "base/random.hpp"
#include "engine/ports/cases.hpp"

namespace posse::brute {

class Cases {
 public:
  /// Enough for a thousand engines, and few enough that a message can list them all.
  static constexpr size_t kMostVariables = 14;

  Cases(std::vector<Var> variables, CasePorts& ports)
      : variables_(std::move(variables)),
        ports_(ports),
        is_open_(size_t{1} << variables_.size(), 1) {
    assert(variables_.size() <= kMostVariables);
    // An earlier life of the engine may have had other variables.
    ports_.found = {};
  }

  uint64_t size() const { return is_open_.size(); }
  uint64_t open() const { return open_; }
  bool is_open(uint64_t index) const { return index < size() && is_open_[index] != 0; }
  uint64_t any_open(Random& random) const {
    assert(open_ > 0);
    uint64_t index = 0;
    for (uint64_t passed = random.below(open_); passed > 0 || !is_open(index); ++index)
      passed -= is_open_[index];
    return index;
  }

  void listen() {
    const RefutedCases heard = std::exchange(ports_.heard, {});
    if (heard.variables != variables_) return;
    for (const uint16_t index : heard.cases) close(index);
  }
  void refute(uint64_t index) {
    if (!close(index)) return;
    if (ports_.found.cases.empty()) ports_.found.variables = variables_;
    assert(ports_.found.variables == variables_);
    ports_.found.cases.push_back(static_cast<uint16_t>(index));
  }

 private:
  bool close(uint64_t index) {
    assert(index < size());
    open_ -= is_open_[index];
    return std::exchange(is_open_[index], 0) != 0;
  }

  std::vector<Var> variables_;
  CasePorts& ports_;
  std::vector<uint8_t> is_open_;
  uint64_t open_ = is_open_.size();
};

}  // namespace posse::brute
