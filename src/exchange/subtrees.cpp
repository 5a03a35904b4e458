#include "exchange/subtrees.hpp"

#include <algorithm>
#include <cassert>
#include <queue>
#include <span>
#include <stdexcept>

#include "exchange/bounds.hpp"
#include "exchange/cube_tree.hpp"

namespace posse {
namespace {

/// Bounds the requests and offers in a message, whatever the rank count.
constexpr size_t kMostListed = 512;

/// The pool keeps one subtree in stock for so many searchers, because a split takes a round.
constexpr uint32_t kSearchersPerStock = 3;
/// A spare is this many decisions shallower than its taker's own best branch. A branch that moves
/// by one level only makes the giver as poor as the taker was.
constexpr uint32_t kLevelsGainedBySpare = 2;

template <class T>
void append(std::vector<T>& to, std::vector<T> from) {
  std::ranges::move(from, std::back_inserter(to));
}

template <class T, class Order = std::less<>>
void keep_first(std::vector<T>& items, Order order = {}) {
  if (items.size() <= kMostListed) return;
  std::ranges::nth_element(items, items.begin() + kMostListed, order);
  items.resize(kMostListed);
}

bool is_worth_moving(size_t depth, const Offer& taker) {
  return depth + kLevelsGainedBySpare <= taker.depth;
}

[[maybe_unused]] bool has_one_for_each_engine(const std::vector<OwnedCube>& grants) {
  std::set<EngineId> engines;
  for (const OwnedCube& grant : grants) engines.insert(grant.engine);
  return engines.size() == grants.size();
}

/// The givers of the largest subtrees: `wanted` many, and then one for each of the `needy`, who
/// are listed deepest first, that would gain by it.
std::vector<EngineId> choose_splits(const std::vector<Offer>& offers, size_t wanted,
                                    std::span<const Offer> needy) {
  std::priority_queue largest(offers.begin(), offers.end(), std::greater());
  std::vector<EngineId> splits;
  while (!largest.empty() && splits.size() < std::min(wanted + needy.size(), kMostListed)) {
    const Offer offer = largest.top();
    if (splits.size() >= wanted && !is_worth_moving(offer.depth, needy[splits.size() - wanted]))
      break;
    splits.push_back(offer.engine);
    largest.pop();
    // Its next branch is at best one level deeper.
    largest.push({offer.depth + 1, offer.engine});
  }
  return splits;
}

}  // namespace

SubtreeNews merge(SubtreeNews first, SubtreeNews second) {
  append(first.refuted, std::move(second.refuted));
  append(first.donated, std::move(second.donated));
  append(first.hungry, std::move(second.hungry));
  append(first.offers, std::move(second.offers));
  append(first.spareless, std::move(second.spareless));
  append(first.partial_cubes, std::move(second.partial_cubes));
  keep_first(first.hungry);
  keep_first(first.offers);
  keep_first(first.spareless, std::greater());
  bound_cubes(first.partial_cubes);
  first.searchers += second.searchers;
  first.ticks += second.ticks;
  first.partial_cover += second.partial_cover;
  return first;
}

SubtreePool::SubtreePool(const std::vector<Cube>& open) {
  CubeTree tree;
  for (const Cube& cube : open) {
    if (!tree.add(cube)) throw std::logic_error("the open subtrees are not of one tree");
    open_.emplace(cube.size(), cube);
  }
  for (Cube& cube : tree.complement()) cover_.add(std::move(cube));
  if (cover_.complete()) closer_ = EngineId{EngineId::kEarlierRun, 0};
}

SubtreeOrders SubtreePool::settle(SubtreeNews news) {
  record(news);
  SubtreeOrders orders;
  std::ranges::sort(news.hungry);
  for (const EngineId engine : news.hungry) {
    if (open_.empty())
      ++orders.unserved;
    else
      orders.grants.push_back({engine, take_largest()});
  }

  // Until a subtree is finished nobody may ever need another, and the first ones stay whole.
  const bool finishing = subtrees_refuted_ > 0;
  std::ranges::sort(news.spareless, std::greater());
  std::span<const Offer> needy = news.spareless;
  if (!finishing) needy = {};
  for (; !needy.empty() && !open_.empty(); needy = needy.subspan(1)) {
    if (!is_worth_moving(open_.begin()->first, needy.front())) break;
    orders.grants.push_back({needy.front().engine, take_largest()});
  }

  // Nobody waits while a subtree is open, and nobody gets two.
  assert(orders.unserved == 0 || open_.empty());
  assert(has_one_for_each_engine(orders.grants));

  const size_t stock = finishing ? (news.searchers + 1) / kSearchersPerStock : 0;
  const size_t wanted = orders.unserved + stock;
  orders.splits = choose_splits(news.offers, wanted - std::min(wanted, open_.size()), needy);
  return orders;
}

void SubtreePool::record(SubtreeNews& news) {
  joins_.clear();
  for (const OwnedCube& refuted : news.refuted) {
    // Each part of the tree has one owner, so none is refuted twice or handed back afterwards.
    assert(!cover_.contains(refuted.cube));
    const Cube& joined = cover_.add(refuted.cube);
    if (joined.size() < refuted.cube.size()) joins_.push_back(joined);
    ++subtrees_refuted_;
    if (!closer_ && cover_.complete()) closer_ = refuted.engine;
  }
  for (Cube& cube : news.donated) {
    assert(!cover_.contains(cube));
    open_.emplace(cube.size(), std::move(cube));
  }
  assert(!closer_ || open_.empty());
}

Cube SubtreePool::take_largest() { return std::move(open_.extract(open_.begin()).mapped()); }

}  // namespace posse
