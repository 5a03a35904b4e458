#include "searches/structure/symmetry/generators.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include "searches/structure/symmetry/matcher.hpp"

namespace posse::symmetry {
namespace {

/// The literals of each colour that several have, the largest class first.
std::vector<std::vector<Lit>> classes_of(const Graph& graph, const Colouring& colouring) {
  std::vector<std::vector<Lit>> classes;
  std::vector<uint32_t> places(colouring.colours());
  for (Vertex vertex = 0; vertex < graph.literals(); ++vertex) {
    if (colouring.likes_of(vertex) == 1) continue;
    uint32_t& place = places[colouring[vertex]];
    if (place == 0) {
      classes.emplace_back();
      place = static_cast<uint32_t>(classes.size());
    }
    classes[place - 1].push_back(Lit::from_index(vertex));
  }
  std::ranges::stable_sort(classes, std::greater(), &std::vector<Lit>::size);
  return classes;
}

class GeneratorSearch {
 public:
  /// Literals may look alike and not be, and each failure may cost a pass over the formula. So
  /// failures get `patience` ticks, and as many again as the successes have taken.
  GeneratorSearch(Graph& graph, Colouring coarsest, Meter& meter, Ticks deadline, Ticks patience)
      : matcher_(graph, std::move(coarsest), meter),
        meter_(meter),
        orbits_(graph.literals()),
        deadline_(deadline),
        given_up_at_(meter.spent() + patience) {}

  bool goes_on() const { return meter_.spent() < std::min(deadline_, given_up_at_); }

  void search(std::vector<Lit> alike, const std::function<void(Permutation)>& take) {
    constexpr int kMostFailuresInARow = 8;
    int failures = 0;
    while (!alike.empty() && failures < kMostFailuresInARow && goes_on()) {
      const Lit root = alike.front();
      const auto is_joined = [&](Lit lit) {
        return orbits_.find_set(lit.index()) == orbits_.find_set(root.index());
      };
      meter_.spend(20 * alike.size());
      std::erase_if(alike, is_joined);
      if (alike.empty()) break;
      Ticks began = meter_.spent();
      matcher_.start_from(root);
      std::ranges::stable_sort(alike, {}, [&](Lit lit) { return matcher_.remoteness(lit); });
      for (const Lit target : alike) {
        if (is_joined(target)) continue;
        std::optional<Permutation> symmetry = matcher_.symmetry_to(target, deadline_);
        failures = symmetry ? 0 : failures + 1;
        if (symmetry) {
          join(*symmetry);
          given_up_at_ += 2 * (meter_.spent() - began);
          take(std::move(*symmetry));
        }
        if (failures == kMostFailuresInARow || !goes_on()) return;
        began = meter_.spent();
      }
      std::erase_if(alike, is_joined);
    }
  }

 private:
  void join(const Permutation& symmetry) {
    for (const auto& [var, image] : symmetry) {
      orbits_.union_set(Lit(var, true).index(), image.index());
      orbits_.union_set(Lit(var, false).index(), (~image).index());
    }
    meter_.spend(30 * symmetry.size());
  }

  Matcher matcher_;
  Meter& meter_;
  boost::disjoint_sets_with_storage<> orbits_;
  Ticks deadline_;
  Ticks given_up_at_;
};

}  // namespace

void find_generators(Var variables, const ClauseSet& clauses, Meter& meter, Ticks deadline,
                     const std::function<void(Permutation)>& take) {
  constexpr Ticks kRefinementsOfPatience = 8;
  const Ticks began = meter.spent();
  Graph graph(variables, clauses, meter);
  Colouring coarsest(graph, meter);
  std::vector<std::vector<Lit>> classes = classes_of(graph, coarsest);
  if (classes.empty()) return;
  GeneratorSearch search(graph, std::move(coarsest), meter, deadline,
                         kRefinementsOfPatience * (meter.spent() - began));
  for (std::vector<Lit>& alike : classes) search.search(std::move(alike), take);
}

}  // namespace posse::symmetry
