#pragma once

#include <cassert>

#include "dpll/brancher.hpp"
#include "dpll/propagator.hpp"

namespace posse {

/// A Brancher that keeps its node on the trail of a Propagator.
class PathBrancher : public Brancher {
 public:
  Choice visit(std::span<const Lit> path, size_t kept) final {
    if (refuted_) return Choice::conflict();
    assert(kept <= path.size());
    kept = std::min(kept, marks_.size());
    unchanged_ = std::min(unchanged_, kept);
    if (kept < marks_.size()) propagator_.undo(marks_[kept]);
    marks_.resize(kept);
    assert(kept == 0 || propagator_.is_true(path[kept - 1]));
    for (const Lit decision : path.subspan(kept)) {
      marks_.push_back(propagator_.trail().size());
      if (propagator_.assign(decision)) continue;
      meter_.spend(propagator_.take_ticks());
      return dead_end();
    }
    assert(marks_.size() == path.size());
    const Choice choice = examine(path.size(), std::exchange(unchanged_, SIZE_MAX));
    assert(choice.kind != Choice::Kind::Branch || propagator_.is_free(choice.first));
    assert(choice.autarkic <= path.size());
    meter_.spend(propagator_.take_ticks());
    return choice.kind == Choice::Kind::Conflict ? dead_end() : choice;
  }

  Assignment model() const override { return propagator_.values(); }
  Propagator& propagator() { return propagator_; }

 protected:
  PathBrancher(const Formula& formula, Meter& meter)
      : propagator_(formula), meter_(meter), refuted_(propagator_.refuted()) {}

  /// Examines the node on the trail. It may assign literals that the node implies.
  /// The nodes down to depth `kept` on its path are those of the last call.
  virtual Choice examine(size_t depth, size_t kept) = 0;

  /// The trail's size before each decision.
  const std::vector<size_t>& marks() const { return marks_; }

  Propagator propagator_;
  Meter& meter_;

 private:
  /// Leaves the level that failed, so that the trail is consistent between visits.
  Choice dead_end() {
    refuted_ = marks_.empty();
    if (!refuted_) {
      propagator_.undo(marks_.back());
      marks_.pop_back();
    }
    return Choice::conflict();
  }

  std::vector<size_t> marks_;
  size_t unchanged_ = 0;  // decisions kept since the last examination
  bool refuted_;
};

}  // namespace posse
