// The variable order of focused mode: each conflict moves its variables to the front of a list
// (VMTF; Biere and Fröhlich, SAT 2015).
#pragma once

#include <cassert>

#include "cdcl/state/renumbering.hpp"

namespace posse::cdcl {

class Queue {
 public:
  /// Rises towards the front.
  uint32_t stamp(Var var) const { return stamps_[var]; }

  /// Adds the next variable.
  void grow() {
    links_.emplace_back();
    stamps_.push_back(0);
    link_front(static_cast<Var>(links_.size() - 1));
    rewind();
  }
  /// If `var` is unassigned, `rewind` must follow.
  void move_to_front(Var var) {
    if (var == front_) return;
    if (var == cursor_) set_cursor(links_[var].ahead);
    const Link link = links_[var];
    assert(link.ahead != kNoVar && links_[link.ahead].behind == var);
    assert(link.behind == kNoVar || links_[link.behind].ahead == var);
    assert(stamps_[var] < stamps_[link.ahead]);
    links_[link.ahead].behind = link.behind;
    if (link.behind != kNoVar) links_[link.behind].ahead = link.ahead;
    link_front(var);
  }

  void rewind() { set_cursor(front_); }
  void on_unassigned(Var var) {
    if (stamps_[var] > cursor_stamp_) set_cursor(var);
  }
  /// The foremost variable that `is_open`, or kNoVar.
  template <class IsOpen>
  Var first(const IsOpen& is_open) {
    assert(cursor_ == kNoVar || cursor_stamp_ == stamps_[cursor_]);
    Var var = cursor_;
    while (var != kNoVar && !is_open(var)) var = links_[var].behind;
    if (var != kNoVar) set_cursor(var);
    return var;
  }

  /// All variables, from the back to the front.
  std::vector<Var> order() const {
    std::vector<Var> order(links_.size());
    size_t place = order.size();
    for (Var var = front_; var != kNoVar; var = links_[var].behind) order[--place] = var;
    assert(place == 0);
    return order;
  }
  /// The reverse of `order`, for any number of variables.
  void arrange(const std::vector<Var>& order) {
    *this = Queue();
    links_.resize(order.size());
    stamps_.resize(order.size());
    for (const Var var : order) link_front(var);
    rewind();
  }

 private:
  struct Link {
    Var behind = kNoVar;
    Var ahead = kNoVar;
  };

  void set_cursor(Var var) {
    cursor_ = var;
    cursor_stamp_ = var == kNoVar ? 0 : stamps_[var];
  }
  void link_front(Var var) {
    assert(var != front_ && (front_ == kNoVar || stamps_[front_] == last_stamp_));
    links_[var] = {front_, kNoVar};
    if (front_ != kNoVar) links_[front_].ahead = var;
    front_ = var;
    stamps_[var] = ++last_stamp_;
    if (last_stamp_ == UINT32_MAX) [[unlikely]]
      arrange(order());
  }

  std::vector<Link> links_;
  std::vector<uint32_t> stamps_;
  Var front_ = kNoVar;
  /// Every variable ahead of the cursor is assigned.
  Var cursor_ = kNoVar;
  uint32_t cursor_stamp_ = 0;
  uint32_t last_stamp_ = 0;
};

}  // namespace posse::cdcl
