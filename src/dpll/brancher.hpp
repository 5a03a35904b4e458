#pragma once

#include "cnf/assignment.hpp"

namespace posse {

/// What the examination of a node found.
struct Choice {
  enum class Kind {
    Conflict,
    Model,
    Branch,
    /// In a list of models, in place of the first two: the node's only model has just been listed,
    /// or it has none to list.
    Listed,
    NothingToList,
  };

  static Choice conflict() { return {Kind::Conflict, {}}; }
  static Choice model() { return {Kind::Model, {}}; }
  static Choice branch(Lit first) { return {Kind::Branch, first}; }
  static Choice listed() { return {Kind::Listed, {}}; }
  static Choice nothing_to_list() { return {Kind::NothingToList, {}}; }

  Kind kind;
  Lit first;  ///< for Branch: the side to search first
  /// For Branch: if this node fails, so does the one this many decisions above it.
  size_t autarkic = 0;
};

/// The part of a tree search that knows the formula: it follows a path of decisions, simplifies
/// the node that it is at, and chooses how to split it.
class Brancher {
 public:
  virtual ~Brancher() = default;

  /// Goes to the node at the end of `path`. The first `kept` decisions are those of the last call.
  /// Conflict means that the formula has no model under `path`, which must follow by unit
  /// propagation from what the brancher has noted in the PathProof.
  virtual Choice visit(std::span<const Lit> path, size_t kept) = 0;
  /// After Choice::Kind::Model.
  virtual Assignment model() const = 0;
};

}  // namespace posse
