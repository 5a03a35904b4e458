#include "searches/structure/pigeonhole_proof.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <map>
#include <set>

namespace posse {
namespace {

constexpr Ticks kTicksPerPerch = 150;
constexpr Ticks kTicksPerRatedPerch = 10;

/// Between steps, the proof holds a clause for each pigeon, and one for each two pigeons of a hole.
class CookReduction {
 public:
  CookReduction(Derivation& derivation, uint64_t most_lemmas)
      : derivation_(derivation), most_lemmas_(most_lemmas) {}

  bool refute(const Pigeonhole& problem) {
    assert(problem.pigeons.size() > problem.holes);
    state(problem);
    while (!too_long()) {
      assert(!pivots_.empty());
      const Pivot pivot = *pivots_.begin();
      if (leaves_homeless(pivot)) return true;
      eliminate(pivot);
    }
    return false;
  }

 private:
  /// A pigeon's literals by hole, or a hole's by pigeon.
  using Line = std::map<uint32_t, Lit>;

  struct Pivot {
    uint64_t fill = 0;
    uint32_t pigeon = 0;
    uint32_t hole = 0;
    bool operator<(const Pivot& other) const {
      return std::pair(fill, pigeon) < std::pair(other.fill, other.pigeon);
    }
  };

  /// A pigeon of the pivot's hole, in one of the holes that it may move to.
  struct Move {
    std::optional<Lit> before;
    Lit after;
  };

  bool too_long() const { return derivation_.lemmas() > most_lemmas_; }

  void seat(uint32_t pigeon, uint32_t hole, Lit lit) {
    derivation_.meter().spend(kTicksPerPerch);
    pigeons_[pigeon][hole] = holes_[hole][pigeon] = lit;
  }

  Clause literals_of(const Line& line) {
    literals_.clear();
    for (const auto& [index, lit] : line) literals_.push_back(lit);
    return literals_;
  }

  /// Logs the problem's clauses, with one literal for all perches of a pigeon in a hole.
  void state(const Pigeonhole& problem) {
    pigeons_.resize(problem.pigeons.size());
    pivot_of_.resize(problem.pigeons.size());
    holes_.resize(problem.holes);
    for (uint32_t pigeon = 0; pigeon < pigeons_.size() && !too_long(); ++pigeon) {
      std::map<uint32_t, std::vector<Lit>> by_hole;
      for (const Perch& perch : problem.pigeons[pigeon]) by_hole[perch.hole].push_back(perch.taken);
      for (const auto& [hole, parts] : by_hole) seat(pigeon, hole, join(parts, holes_[hole]));
      derivation_.add(literals_of(pigeons_[pigeon]));
    }
    if (too_long()) return;
    derivation_.sweep();
    for (uint32_t pigeon = 0; pigeon < pigeons_.size(); ++pigeon) rate(pigeon);
  }

  /// The literal for any of `parts`, which is shown to exclude those that `hole` has so far.
  Lit join(std::span<const Lit> parts, const Line& hole) {
    Lit any = parts[0];
    for (const Lit part : parts.subspan(1)) any = derivation_.define_or(any, part);
    for (const auto& [pigeon, other] : hole) {
      if (parts.size() > 1) {
        for (const Lit part : parts) derivation_.add_for_now(std::array{~part, ~other});
      }
      derivation_.add({~any, ~other});
    }
    return any;
  }

  void rate(uint32_t pigeon) {
    const Line& line = pigeons_[pigeon];
    derivation_.meter().spend(kTicksPerPerch + kTicksPerRatedPerch * line.size());
    const auto emptiest =
        std::ranges::min_element(line, {}, [&](auto& perch) { return holes_[perch.first].size(); });
    const uint32_t hole = emptiest->first;
    Pivot& pivot = pivot_of_[pigeon];
    if (pivot.pigeon == pigeon) pivots_.erase(pivot);
    pivot = {(line.size() - 1) * (holes_[hole].size() - 1), pigeon, hole};
    pivots_.insert(pivot);
  }

  /// Whether two pigeons have only the pivot's hole. Then their clauses are units, and clash.
  bool leaves_homeless(const Pivot& pivot) const {
    return pigeons_[pivot.pigeon].size() == 1 &&
           std::ranges::count_if(holes_[pivot.hole], [&](const auto& perch) {
             return pigeons_[perch.first].size() == 1;
           }) > 1;
  }

  void eliminate(const Pivot& pivot) {
    pivots_.erase(pivot);
    Line movers = std::exchange(holes_[pivot.hole], {});
    for (const auto& [pigeon, lit] : movers) {
      derivation_.retire(literals_of(pigeons_[pigeon]));
      pigeons_[pigeon].erase(pivot.hole);
    }
    const Clause rivals = literals_of(movers);
    for (size_t i = 0; i < rivals.size(); ++i) {
      for (const Lit earlier : rivals.first(i))
        derivation_.retire(std::array{~rivals[i], ~earlier});
    }
    movers.erase(pivot.pigeon);

    const Line vacancies = std::exchange(pigeons_[pivot.pigeon], {});
    for (const auto& [hole, vacated] : vacancies) {
      holes_[hole].erase(pivot.pigeon);
      move_in(movers, hole, vacated);
      if (too_long()) return;
    }
    for (const auto& [pigeon, lit] : movers) derivation_.add(literals_of(pigeons_[pigeon]));
    derivation_.sweep();

    for (const auto& [hole, vacated] : vacancies)
      movers.insert(holes_[hole].begin(), holes_[hole].end());
    for (const auto& [pigeon, lit] : movers) rate(pigeon);
  }

  /// Each of the `movers` is in `hole` afterwards if it was before, or if it was in the pivot's
  /// hole and the pivot's pigeon was in this one, as `vacated` says.
  void move_in(const Line& movers, uint32_t hole, Lit vacated) {
    Line& line = holes_[hole];
    std::vector<Lit> staying;
    for (const auto& [pigeon, lit] : line) {
      if (!movers.contains(pigeon)) staying.push_back(lit);
    }
    std::vector<Move> moves;
    for (const auto& [pigeon, displaced] : movers) {
      const auto old = line.find(pigeon);
      const auto before = old == line.end() ? std::nullopt : std::optional(old->second);
      const Lit after = derivation_.define_or_and(before, displaced, vacated);
      for (const Lit other : staying) derivation_.add({~after, ~other});
      for (const Move& other : moves) {
        if (before && other.before)
          derivation_.add_by_cases(std::array{~after, ~other.after}, vacated);
        else
          derivation_.add({~after, ~other.after});
      }
      moves.push_back({before, after});
      seat(pigeon, hole, after);
    }

    std::vector<Lit> gone{vacated};
    for (const Move& move : moves) {
      if (move.before) gone.push_back(*move.before);
    }
    for (const Lit lit : gone) {
      for (const Lit other : staying) derivation_.remove({~lit, ~other});
      staying.push_back(lit);
    }
  }

  Derivation& derivation_;
  uint64_t most_lemmas_;
  std::vector<Line> pigeons_;
  std::vector<Line> holes_;
  std::vector<Pivot> pivot_of_;  // each pigeon's best
  std::set<Pivot> pivots_;       // those of the pigeons that are left
  std::vector<Lit> literals_;
};

}  // namespace

bool refute_pigeonhole(const Pigeonhole& problem, Derivation& derivation, uint64_t most_lemmas) {
  return CookReduction(derivation, most_lemmas).refute(problem);
}

}  // namespace posse
