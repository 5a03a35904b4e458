#include "searches/structure/automorphisms.hpp"

#include <exception>
#include <new>

#include "cnf/occurrences.hpp"
#include "cnf/reduction.hpp"

extern "C" {
#include "searches/structure/nauty_bridge.h"
}

namespace posse {
namespace {

/// nauty cannot be paused inside a refinement, so these bound how long it holds the rank.
constexpr size_t kMostLiterals = 200'000;
constexpr int kDeepest = 2000;

struct Search {
  const Formula& formula;
  Meter& meter;
  Ticks deadline;
  const std::function<void(Symmetry)>& take;
  /// An exception must not pass through nauty, which would stay locked. It waits here.
  std::exception_ptr error;
};

int on_node(void* data, int level) noexcept {
  auto& search = *static_cast<Search*>(data);
  if (search.error) return 0;
  const bool alive =
      search.meter.try_spend(20 * (size_t{search.formula.size()} + search.formula.variables()));
  return alive && level < kDeepest && search.meter.spent() < search.deadline;
}

void hand_on(const Search& search, const int* permutation) {
  Symmetry symmetry;
  for (Var var = 0; var < search.formula.variables(); ++var) {
    const Lit lit(var, true);
    const Lit image = Lit::from_index(static_cast<uint32_t>(permutation[lit.index()]));
    if (image != lit) symmetry.emplace_back(var, image);
  }
  if (!symmetry.empty()) search.take(std::move(symmetry));
}

void on_generator(void* data, const int* permutation) noexcept {
  auto& search = *static_cast<Search*>(data);
  try {
    if (!search.error) hand_on(search, permutation);
  } catch (...) {
    search.error = std::current_exception();
  }
}

}  // namespace

std::vector<Symmetry> find_symmetries(const Formula& formula, Meter& meter, Ticks budget) {
  const Reduction compact(formula, {});
  std::vector<Symmetry> symmetries;
  for_each_symmetry(compact.formula(), meter, budget, [&](Symmetry symmetry) {
    for (auto& [var, image] : symmetry) {
      var = compact.outer(Lit(var, true)).var();
      image = compact.outer(image);
    }
    symmetries.push_back(std::move(symmetry));
  });
  return symmetries;
}

void for_each_symmetry(const Formula& formula, Meter& meter, Ticks budget,
                       const std::function<void(Symmetry)>& take) {
  if (formula.size() == 0 || formula.literals().size() + formula.variables() > kMostLiterals)
    return;
  // A vertex for each literal, joined to its opposite; and one for each clause, joined to its
  // literals. Clauses and literals are coloured apart.
  const Occurrences occurrences = occurrences_of(formula);
  const auto literals = static_cast<int>(2 * formula.variables());
  std::vector<size_t> starts;
  std::vector<int> degrees;
  std::vector<int> edges;
  for (int vertex = 0; vertex < literals + static_cast<int>(formula.size()); ++vertex) {
    starts.push_back(edges.size());
    if (vertex < literals) {
      edges.push_back(vertex ^ 1);
      for (const uint32_t clause : occurrences[Lit::from_index(static_cast<uint32_t>(vertex))]) {
        edges.push_back(literals + static_cast<int>(clause));
      }
    } else {
      for (const Lit lit : formula[static_cast<size_t>(vertex - literals)])
        edges.push_back(static_cast<int>(lit.index()));
    }
    degrees.push_back(static_cast<int>(edges.size() - starts.back()));
  }
  meter.spend(50 * edges.size());
  Search search{formula, meter, meter.spent() + budget, take, {}};
  const PosseGraph graph{static_cast<int>(degrees.size()),
                         literals,
                         starts.data(),
                         degrees.data(),
                         edges.data(),
                         edges.size()};
  // It declines while another engine of this rank is paused inside it.
  const auto attempt = [&] {
    return posse_find_automorphisms(&graph, on_node, on_generator, &search);
  };
  PosseSearchEnd end = attempt();
  for (; end == kNautyBusy; end = attempt()) meter.spend(1'000'000);
  if (search.error) std::rethrow_exception(search.error);
  meter.spend(0);
  if (end == kNautyOutOfMemory) throw std::bad_alloc();
}

}  // namespace posse
