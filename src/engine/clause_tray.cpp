#include "engine/clause_tray.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>

namespace posse {

void ClauseTray::add(Clause clause) {
  if (!wants(clause.size())) return;
  clauses_.add(clause);
  if (clause.size() > 1) charged_ += clause.size();
  if (charged_ > 2 * budget()) trim();
}

ClauseList ClauseTray::take() {
  for (size_t room = budget(); room >= 2 && !held_.empty(); room -= 2) {
    clauses_.add(held_.back());
    held_.pop_back();
  }
  trim();
  limit_ = longest_;
  charged_ = 0;
  return std::exchange(clauses_, {});
}

void ClauseTray::trim() {
  ClauseList kept;
  charged_ = 0;
  for (const uint32_t i : order_by_length(clauses_)) {
    const size_t length = clauses_[i].size();
    if (length <= 1 || charged_ + length <= budget()) {
      charged_ += length > 1 ? length : 0;
      kept.add(clauses_[i]);
    } else if (length == 2 && held_.size() < most_held_) {
      held_.push_back({clauses_[i][0], clauses_[i][1]});
      limit_ = 2;
    } else {
      limit_ = length - 1;
      break;
    }
  }
  assert(charged_ <= budget());
  clauses_ = std::move(kept);
}

std::vector<uint32_t> order_by_length(const ClauseList& clauses) {
  std::vector<uint32_t> order(clauses.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](uint32_t i) { return clauses[i].size(); });
  return order;
}

}  // namespace posse
