// The clauses that CH-SAT's assignment I leaves false, kept by origin and length so that each of
// the paper's rules c.1 to c.4 picks one without a search.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>

#include "base/random.hpp"
#include "cnf/clause_list.hpp"

namespace posse {

enum class ClauseRule { Random, Shortest, RandomAdded, ShortestAdded };
/// Which of the shortest clauses is taken, which the paper does not say. `Newest` is the one that
/// became false last, with added clauses before input clauses.
enum class ClauseTies { Random, Newest };

class FalseClauses {
 public:
  /// The first `input_clauses` of `clauses` are the formula; the rest are added nogoods.
  FalseClauses(const ClauseList& clauses, uint32_t input_clauses, ClauseTies ties)
      : clauses_(clauses), input_clauses_(input_clauses), ties_(ties) {}

  /// Makes room for the clause that was just appended to the list.
  void grow() {
    positions_.emplace_back();
    if (ties_ == ClauseTies::Newest) links_.emplace_back();
    assert(positions_.size() == clauses_.size());
  }

  void insert(uint32_t index) {
    Bucket& bucket = bucket_of(index);
    positions_[index] = static_cast<uint32_t>(bucket.members.size());
    bucket.members.push_back(index);
    ++sizes_[origin(index)];
    if (ties_ != ClauseTies::Newest) return;
    if (bucket.newest != kNone) links_[bucket.newest].newer = index;
    links_[index] = {.older = std::exchange(bucket.newest, index)};
  }

  void erase(uint32_t index) {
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

  uint32_t size() const { return sizes_[0] + sizes_[1]; }
  uint32_t of_input() const { return sizes_[0]; }

  uint32_t choose(ClauseRule rule, Random& random) const {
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

 private:
  /// The longest clauses share a bucket.
  static constexpr uint32_t kLengths = 128;
  static constexpr uint32_t kNone = UINT32_MAX;

  struct Bucket {
    std::vector<uint32_t> members;
    uint32_t newest = kNone;
  };
  /// A false clause's neighbours in its bucket, in the order in which they became false.
  struct Link {
    uint32_t older = kNone;
    uint32_t newer = kNone;
  };

  uint32_t origin(uint32_t index) const { return index >= input_clauses_ ? 1 : 0; }

  Bucket& bucket_of(uint32_t index) {
    return buckets_[origin(index)][std::min<size_t>(clauses_[index].size(), kLengths - 1)];
  }

  const ClauseList& clauses_;
  uint32_t input_clauses_;
  ClauseTies ties_;
  std::array<std::array<Bucket, kLengths>, 2> buckets_;
  std::array<uint32_t, 2> sizes_{};
  std::vector<uint32_t> positions_;  // by clause: its place among the members, while it is false
  std::vector<Link> links_;          // by clause; only for ClauseTies::Newest
};

}  // namespace posse
