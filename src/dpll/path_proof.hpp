#pragma once

// The proof of a depth-first search. What is found at a node is logged as a clause that also has
// the opposites of the decisions above it, and is deleted when the search leaves that node.

#include <initializer_list>

#include "proof/log.hpp"

namespace posse {

class PathProof {
 public:
  /// Without a log, it does nothing.
  explicit PathProof(ProofLog* log) : log_(log) {}

  bool is_on() const { return log_ != nullptr; }

  /// Makes the node at the end of `path` the current one.
  void enter(std::span<const Lit> path);
  /// Logs that one of `literals` holds at the current node.
  void note(std::initializer_list<Lit> literals) {
    if (is_on()) add(literals);
  }
  /// Logs that the node at `path` has no model, as a finding of its parent, and leaves the node.
  void refute(std::span<const Lit> path);
  /// Deletes the findings at `depth` and below.
  void leave(size_t depth);

 private:
  void add(std::initializer_list<Lit> literals);

  ProofLog* log_;
  std::string prefix_;  // the start of a step at the current node
  /// The deletion of every live finding, shallowest first, and where those of each depth start.
  std::string deletions_;
  std::vector<size_t> starts_;
};

}  // namespace posse
