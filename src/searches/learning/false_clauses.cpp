#include "searches/learning/false_clauses.hpp"

#include <algorithm>
#include <cassert>

namespace posse {

FalseClauses::FalseClauses(const ClauseList& clauses, uint32_t input_clauses, ClauseTies ties)
    : clauses_(clauses), input_clauses_(input_clauses), ties_(ties) {}

void FalseClauses::grow() {
  positions_.emplace_back();
  if (ties_ == ClauseTies::Newest) links_.emplace_back();
  assert(positions_.size() == clauses_.size());
}

FalseClauses::Bucket& FalseClauses::bucket_of(uint32_t index) {
  return buckets_[origin(index)][std::min<size_t>(clauses_[index].size(), kLengths - 1)];
}

void FalseClauses::insert(uint32_t index) {
  Bucket& bucket = bucket_of(index);
  positions_[index] = static_cast<uint32_t>(bucket.members.size());
  bucket.members.push_back(index);
  ++sizes_[origin(index)];
  if (ties_ != ClauseTies::Newest) return;
  if (bucket.newest != kNone) links_[bucket.newest].newer = index;
  links_[index] = {.older = std::exchange(bucket.newest, index)};
}

void FalseClauses::erase(uint32_t index) {
  Bucket& bucket = bucket_of(index);
  assert(bucket.members[positions_[index]] == index);
  bucket.members[positions_[index]] = bucket.members.back();
  positions_[bucket.members.back()] = positions_[index];
  bucket.members.pop_back();
  --sizes_[origin(index)];
  if (ties_ != ClauseTies::Newest) return;
  const Link link = links_[index];
  if (link.older != kNone) links_[link.older].newer = link.newer;
  (link.newer != kNone ? links_[link.newer].older : bucket.newest) = link.older;
}

uint32_t FalseClauses::choose(ClauseRule rule, Random& random) const {
  assert(size() > 0);
  const bool prefer_added = rule == ClauseRule::RandomAdded || rule == ClauseRule::ShortestAdded;
  const bool shortest = rule == ClauseRule::Shortest || rule == ClauseRule::ShortestAdded;
  const bool only_added = prefer_added && sizes_[1] > 0;
  size_t place = shortest ? 0 : random.below(only_added ? sizes_[1] : size());
  for (uint32_t length = 0;; ++length) {
    const auto input = only_added ? std::span<const uint32_t>() : buckets_[0][length].members;
    const auto added = std::span(buckets_[1][length].members);
    const size_t count = input.size() + added.size();
    if (shortest && count > 0) {
      if (ties_ == ClauseTies::Newest) return buckets_[added.empty() ? 0 : 1][length].newest;
      place = random.below(count);
    }
    if (place < count) return place < input.size() ? input[place] : added[place - input.size()];
    place -= count;
  }
}

}  // namespace posse
