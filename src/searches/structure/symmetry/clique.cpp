#include "searches/structure/symmetry/clique.hpp"

#include <algorithm>
#include <boost/dynamic_bitset.hpp>

namespace posse::symmetry {
namespace {

using Members = boost::dynamic_bitset<>;

/// The cliques that contain one root.
class CliqueSearch {
 public:
  CliqueSearch(Lit root, std::vector<Lit> around, const Neighbours& neighbours_of, size_t enough,
               Meter& meter)
      : around_(std::move(around)), enough_(enough), meter_(meter), clique_{root} {
    std::ranges::sort(around_);
    for (const Lit lit : around_) {
      Members& row = adjacent_.emplace_back(around_.size());
      for (const Lit other : neighbours_of(lit)) {
        const auto place = std::ranges::lower_bound(around_, other);
        if (place != around_.end() && *place == other)
          row.set(static_cast<size_t>(place - around_.begin()));
        meter.spend(20);
      }
    }
  }

  /// Whatever the deadline, it follows the first path to its end.
  void improve(std::vector<Lit>& best, Ticks deadline) {
    extend(Members(around_.size()).set(), best, deadline);
  }

 private:
  /// No clique among a candidate and those before it has more members than its colour.
  std::vector<std::pair<size_t, size_t>> coloured(Members left) {
    std::vector<std::pair<size_t, size_t>> order;
    Members free;
    for (size_t colour = 1; left.any(); ++colour) {
      free = left;
      for (size_t one = free.find_first(); one != Members::npos; one = free.find_next(one)) {
        free -= adjacent_[one];
        left.reset(one);
        order.emplace_back(one, colour);
      }
    }
    meter_.spend(100 + order.size() * (15 + left.num_blocks()));
    return order;
  }

  void extend(Members candidates, std::vector<Lit>& best, Ticks deadline) {
    if (candidates.none() && clique_.size() > best.size()) best = clique_;
    for (auto order = coloured(candidates); !order.empty(); order.pop_back()) {
      const auto [one, colour] = order.back();
      if (clique_.size() + colour <= best.size()) return;
      clique_.push_back(around_[one]);
      extend(clique_.size() < enough_ ? candidates & adjacent_[one] : Members(), best, deadline);
      clique_.pop_back();
      if (best.size() >= enough_ || meter_.spent() >= deadline) return;
      candidates.reset(one);
    }
  }

  std::vector<Lit> around_;
  size_t enough_;
  Meter& meter_;
  std::vector<Members> adjacent_;
  std::vector<Lit> clique_;
};

}  // namespace

std::vector<Lit> large_clique(std::span<const Lit> roots, const Neighbours& neighbours_of,
                              size_t enough, Meter& meter, Ticks budget) {
  // These bound the table and the depth of the recursion.
  constexpr size_t kMostNeighbours = 4096;
  constexpr size_t kMostMembers = 256;
  constexpr Ticks kLeastRootsTried = 8;
  const Ticks deadline = meter.spent() + budget;
  enough = std::min(enough, kMostMembers);
  std::vector<Lit> best;
  for (const Lit root : roots) {
    std::vector<Lit> around = neighbours_of(root);
    around.resize(std::min(around.size(), kMostNeighbours));
    if (around.size() >= best.size()) {
      CliqueSearch(root, std::move(around), neighbours_of, enough, meter)
          .improve(best, meter.spent() + budget / kLeastRootsTried);
    }
    if (best.size() >= enough || meter.spent() >= deadline) break;
  }
  return best;
}

}  // namespace posse::symmetry
