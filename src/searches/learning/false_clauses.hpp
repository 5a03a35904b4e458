// The clauses that CH-SAT's assignment I leaves false, kept by origin and length so that each of
// the paper's rules c.1 to c.4 picks one without a search.
#pragma once

#include <array>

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
  FalseClauses(const ClauseList& clauses, uint32_t input_clauses, ClauseTies ties);

  /// Makes room for the clause that was just appended to the list.
  void grow();
  void insert(uint32_t index);
  void erase(uint32_t index);

  uint32_t size() const { return sizes_[0] + sizes_[1]; }
  uint32_t of_input() const { return sizes_[0]; }
  uint32_t choose(ClauseRule rule, Random& random) const;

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
  Bucket& bucket_of(uint32_t index);

  const ClauseList& clauses_;
  uint32_t input_clauses_;
  ClauseTies ties_;
  std::array<std::array<Bucket, kLengths>, 2> buckets_;
  std::array<uint32_t, 2> sizes_{};
  std::vector<uint32_t> positions_;  // by clause: its place among the members, while it is false
  std::vector<Link> links_;          // by clause; only for ClauseTies::Newest
};

}  // namespace posse
