#pragma once

#include <memory>

#include "cnf/clause_list.hpp"

namespace posse {

/// An immutable CNF formula. Copies share their storage.
class Formula {
 public:
  Formula() : Formula(0, ClauseList()) {}
  Formula(Var variables, ClauseList clauses);
  /// A view of arrays in the layout of ClauseList, which `owner` keeps alive.
  Formula(Var variables, std::span<const Lit> literals, std::span<const uint32_t> starts,
          std::shared_ptr<const void> owner);

  Var variables() const { return variables_; }
  uint32_t size() const { return static_cast<uint32_t>(starts_.size() - 1); }
  uint32_t shortest() const { return shortest_; }
  uint32_t longest() const { return longest_; }
  bool has_empty_clause() const { return size() > 0 && shortest_ == 0; }
  /// The length of the clauses if they all have the same, else 0.
  uint32_t uniform_width() const { return shortest_ == longest_ ? longest_ : 0; }

  Clause operator[](size_t i) const { return *ClauseIterator(literals_.data(), &starts_[i]); }
  ClauseIterator begin() const { return {literals_.data(), starts_.data()}; }
  ClauseIterator end() const { return {literals_.data(), &starts_.back()}; }
  std::span<const Lit> literals() const { return literals_; }
  std::span<const uint32_t> starts() const { return starts_; }

  /// A view of the first `count` clauses.
  Formula first(uint32_t count) const;
  /// The same clauses among so many variables, which are no fewer.
  Formula widened(Var variables) const;

  bool operator==(const Formula& other) const;
  /// Depends on the clauses and their order, not on comments, spacing or compression.
  /// Checkpoints store it, so it must never change.
  uint64_t hash() const;

 private:
  void measure();

  Var variables_;
  std::span<const Lit> literals_;
  std::span<const uint32_t> starts_;
  std::shared_ptr<const void> owner_;
  uint32_t shortest_ = 0;
  uint32_t longest_ = 0;
};

/// Drops repeated literals from clauses, and recognises tautologies, in linear time.
class ClauseCleaner {
 public:
  explicit ClauseCleaner(Var variables) : seen_(variables) {}

  /// Returns false for a tautology. The literals keep their order.
  bool clean(std::vector<Lit>& clause);

 private:
  LitMap<uint8_t> seen_;
};

/// The formula without tautologies and repeated literals, as every engine expects it.
Formula normalized(const Formula& formula);

/// The conjunction of `formula` and `extra`.
Formula extended(const Formula& formula, const ClauseList& extra);

}  // namespace posse
