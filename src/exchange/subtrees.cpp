#include "exchange/subtrees.hpp"

#include <algorithm>
#include <cassert>
#include <stdexcept>

#include "exchange/bounds.hpp"
#include "exchange/cube_tree.hpp"

namespace posse {
namespace {

/// Bounds the requests and offers in a message, whatever the rank count.
constexpr size_t kMostListed = 512;

template <class T>
void append(std::vector<T>& to, std::vector<T> from) {
  std::ranges::move(from, std::back_inserter(to));
}

template <class T>
void keep_least(std::vector<T>& items) {
  std::ranges::sort(items);
  items.resize(std::min(items.size(), kMostListed));
}

}  // namespace

SubtreeNews merge(SubtreeNews first, SubtreeNews second) {
  append(first.refuted, std::move(second.refuted));
  append(first.donated, std::move(second.donated));
  append(first.hungry, std::move(second.hungry));
  append(first.offers, std::move(second.offers));
  append(first.in_hand, std::move(second.in_hand));
  keep_least(first.hungry);
  keep_least(first.offers);
  bound_cubes(first.in_hand);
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
  if (cover_.complete()) closer_ = EngineId();
}

SubtreeOrders SubtreePool::settle(SubtreeNews news) {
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

  SubtreeOrders orders;
  for (const EngineId engine : news.hungry) {
    if (open_.empty()) {
      ++orders.unserved;
      continue;
    }
    orders.grants.push_back({engine, std::move(open_.begin()->second)});
    open_.erase(open_.begin());
  }

  // Nobody waits while a subtree is open, and nobody gets two.
  assert(orders.unserved == 0 || open_.empty());
  assert(std::set(news.hungry.begin(), news.hungry.end()).size() == news.hungry.size());

  // A split takes a round to arrive, so once subtrees are being finished some are kept in stock.
  const size_t stock = subtrees_refuted_ > 0 ? (news.searchers + 1) / 3 : 0;
  std::ranges::sort(news.offers);
  for (const Offer& offer : news.offers) {
    if (open_.size() + orders.splits.size() >= orders.unserved + stock) break;
    orders.splits.push_back(offer.engine);
  }
  return orders;
}

}  // namespace posse
