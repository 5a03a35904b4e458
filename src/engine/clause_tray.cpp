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
  if (charged_ > 2 * budget_) trim();
}

ClauseList ClauseTray::take() {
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
    if (length > 1) {
      if (charged_ + length > budget_) {
        limit_ = length - 1;
        break;
      }
      charged_ += length;
    }
    kept.add(clauses_[i]);
  }
  assert(charged_ <= budget_);
  clauses_ = std::move(kept);
}

std::vector<uint32_t> order_by_length(const ClauseList& clauses) {
  std::vector<uint32_t> order(clauses.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](uint32_t i) { return clauses[i].size(); });
  return order;
}

}  // namespace posse
