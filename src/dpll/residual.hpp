#pragma once

#include <array>

#include "dpll/propagator.hpp"

namespace posse {

/// The open clauses of a node without their false literals, packed by length. A node's residual
/// is sifted from its parent's, so the work shrinks with the formula on the way down.
class Residual {
 public:
  static constexpr size_t kWidest = 7;

  Residual() = default;
  /// Every clause but the units.
  explicit Residual(const Formula& formula);

  /// Becomes `parent` under the propagator's assignment. Local clauses, which the propagator does
  /// not know, may have become unit or false: `units` gets a literal of each.
  void sift(const Residual& parent, const Propagator& propagator, std::vector<Lit>& units);
  /// Adds a clause that holds at this node and below.
  void add_local(Lit first, Lit second);

  /// The clauses of `width` literals, back to back.
  std::span<const Lit> of_width(size_t width) const {
    return {packed_[width].data(), used_[width]};
  }
  /// Indices in the formula of the clauses that are still wider.
  std::span<const uint32_t> wide() const { return wide_; }
  /// A wide clause counts as one.
  size_t literals() const;
  /// Those in clauses of two or three.
  size_t short_literals() const { return used_[2] + used_[3]; }

 private:
  template <size_t kWidth>
  void sift_width(const Residual& parent, const Propagator& propagator);
  void add_free_part(Clause clause, const Propagator& propagator);
  Lit* room(size_t width, size_t count);

  std::array<std::vector<Lit>, kWidest + 1> packed_;
  std::array<size_t, kWidest + 1> used_{};
  std::vector<uint32_t> wide_;
  std::vector<uint32_t> shortened_;
};

/// Calls `visit.operator()<width>()` for each width from kFirst to Residual::kWidest.
template <size_t kFirst, class Visit>
[[gnu::always_inline]] inline void for_each_width(const Visit& visit) {
  visit.template operator()<kFirst>();
  if constexpr (kFirst < Residual::kWidest) for_each_width<kFirst + 1>(visit);
}

}  // namespace posse
