// The variable order of stable mode: each conflict adds to its variables' scores, by an amount that
// grows exponentially (EVSIDS; Eén and Sörensson, SAT 2003). A heap with four children to a node
// holds at least the unassigned variables.
#pragma once

#include <cassert>

#include "cdcl/state/renumbering.hpp"

namespace posse::cdcl {

class Scores {
 public:
  double operator[](Var var) const { return scores_[var]; }
  double increment() const { return increment_; }

  /// Adds the next variable.
  void grow(double score) {
    assert(score >= 0);
    scores_.push_back(score);
    places_.push_back(kAbsent);
    insert(static_cast<Var>(scores_.size() - 1));
  }
  void insert(Var var) {
    if (places_[var] != kAbsent) return;
    heap_.push_back(var);
    sift_up(var, static_cast<uint32_t>(heap_.size() - 1));
  }
  void add(Var var, double amount) {
    assert(amount >= 0);
    assert(places_[var] == kAbsent || heap_[places_[var]] == var);
    scores_[var] += amount;
    if (places_[var] != kAbsent) sift_up(var, places_[var]);
  }
  /// Makes later conflicts count for more, as if all scores had shrunk by `factor`.
  void decay(double factor) {
    constexpr double kLargest = 1e150;
    increment_ /= factor;
    if (increment_ > kLargest) rescale();
  }
  /// Divides all scores, so that none is above 1.
  void rescale() {
    double highest = increment_;
    for (const double score : scores_) highest = std::max(highest, score);
    for (double& score : scores_) score /= highest;
    increment_ /= highest;
  }

  /// The best variable that `is_open`, or kNoVar. Better ones leave the heap.
  template <class IsOpen>
  Var first(const IsOpen& is_open) {
    while (!heap_.empty() && !is_open(heap_[0])) pop();
    return heap_.empty() ? kNoVar : heap_[0];
  }

  void renumber(const Renumbering& renumbering) {
    renumbering.apply(scores_);
    places_.assign(scores_.size(), kAbsent);
    heap_.clear();
    for (Var var = 0; var < scores_.size(); ++var) insert(var);
  }

 private:
  static constexpr uint32_t kAbsent = UINT32_MAX;
  static constexpr uint32_t kChildren = 4;

  void put(Var var, uint32_t place) {
    heap_[place] = var;
    places_[var] = place;
  }
  void sift_up(Var var, uint32_t place) {
    const double score = scores_[var];
    while (place > 0) {
      const uint32_t parent = (place - 1) / kChildren;
      if (scores_[heap_[parent]] >= score) break;
      put(heap_[parent], std::exchange(place, parent));
    }
    put(var, place);
  }
  void pop() {
    assert(!heap_.empty() && places_[heap_[0]] == 0);
    assert(scores_[heap_.back()] <= scores_[heap_[0]]);
    places_[heap_[0]] = kAbsent;
    const Var last = heap_.back();
    heap_.pop_back();
    if (heap_.empty()) return;
    const double score = scores_[last];
    uint32_t place = 0;
    for (size_t child = 1; child < heap_.size(); child = size_t{place} * kChildren + 1) {
      size_t best = child;
      double highest = scores_[heap_[child]];
      for (const size_t end = std::min(child + kChildren, heap_.size()); ++child < end;) {
        const double other = scores_[heap_[child]];
        best = other > highest ? child : best;
        highest = std::max(highest, other);
      }
      if (highest <= score) break;
      put(heap_[best], std::exchange(place, static_cast<uint32_t>(best)));
    }
    put(last, place);
  }

  std::vector<double> scores_;
  std::vector<uint32_t> places_;
  std::vector<Var> heap_;
  double increment_ = 1;
};

}  // namespace posse::cdcl
