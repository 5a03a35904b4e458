#pragma once

#include "engine/context.hpp"

namespace posse {

/// Imported nogoods for an engine whose tables cannot grow, and which takes them by rebuilding.
/// It keeps every unit and a bounded number of short clauses, and spaces the rebuilds so that they
/// cost a few percent of the work.
class ShortImports {
 public:
  explicit ShortImports(Context& context);

  /// Takes in what has arrived, if a rebuild is affordable now. True if anything was new.
  bool refresh() {
    return (fresh_ > 0 || !context_.imports.empty()) && context_.meter.spent() >= due_ && absorb();
  }
  /// For an engine that empties the port itself, and counts what it took: keeps the short ones for
  /// the next `refresh`. Returns how many those are.
  size_t keep(const ClauseList& imported);

  const std::vector<Lit>& units() const { return units_; }
  /// `formula` with the units and the clauses.
  Formula added_to(const Formula& formula) const;

 private:
  bool absorb();

  Context& context_;
  std::vector<Lit> units_;
  LitMap<uint8_t> is_unit_;
  ClauseList clauses_;
  /// Kept since the last rebuild.
  size_t fresh_ = 0;
  Ticks interval_;
  Ticks due_;
};

}  // namespace posse
