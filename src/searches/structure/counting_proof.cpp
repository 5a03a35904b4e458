#include "searches/structure/counting_proof.hpp"

#include <map>

#include "searches/structure/pigeonhole_proof.hpp"

namespace posse {
namespace {

/// Literals in the sum, each as often as its weight says. One takes about 300 bytes.
constexpr uint64_t kMostSummedLiterals = 500'000;
constexpr Ticks kTicksPerSummedLiteral = 200;

class PigeonholeOfSum {
 public:
  explicit PigeonholeOfSum(Derivation& derivation) : derivation_(derivation) {}

  void add(Clause literals, uint32_t least, uint32_t weight) {
    derivation_.meter().spend(kTicksPerSummedLiteral * literals.size() * weight);
    if (least > 1)
      return add_holes(literals, static_cast<uint32_t>(literals.size()) - least, weight);
    for (uint32_t copy = 0; copy < weight; ++copy) {
      for (const Lit lit : literals) uses_[lit].push_back({.pigeon = problem_.pigeons.size()});
      problem_.pigeons.emplace_back();
    }
  }

  Pigeonhole finish() && {
    for (const auto& [lit, uses] : uses_) {
      const auto opposite = uses_.find(~lit);
      const size_t partners = opposite == uses_.end() ? 0 : opposite->second.size();
      for (size_t i = 0; i < uses.size(); ++i) {
        if (i >= partners) {
          if (uses[i].pigeon) offer(uses[i], {problem_.holes++, lit});
        } else if (lit.positive()) {
          pair_up(lit, uses[i], opposite->second[i]);
        }
      }
    }
    return std::move(problem_);
  }

 private:
  /// A literal in one copy of a constraint.
  struct Use {
    /// If that is a clause.
    std::optional<size_t> pigeon = {};
    /// If not: one of these is taken when the literal is false.
    std::vector<Perch> perches = {};
  };

  void add_holes(Clause literals, uint32_t holes, uint32_t weight) {
    const std::vector<std::vector<Lit>> places = places_among_false(literals, holes);
    for (uint32_t copy = 0; copy < weight; ++copy, problem_.holes += holes) {
      for (size_t i = 0; i < literals.size(); ++i) {
        Use& use = uses_[literals[i]].emplace_back();
        for (const Lit place : places[i])
          use.perches.push_back(
              {problem_.holes + static_cast<uint32_t>(use.perches.size()), place});
      }
    }
  }

  /// For each literal, the literals which say that it is the first false one, the second, and so
  /// on. Each round sets the first false one aside, and shows that one less is false of the rest.
  std::vector<std::vector<Lit>> places_among_false(Clause literals, uint32_t most_false) {
    std::vector<std::vector<Lit>> places(literals.size());
    std::vector<Lit> waiting = negation(literals);  // false, and without a place so far
    size_t first = 0;
    for (; first + 1 < most_false; ++first) {
      Lit any_earlier = waiting[first];
      places[first].push_back(any_earlier);
      for (size_t i = first + 1; i < waiting.size(); ++i) {
        const Lit lit = waiting[i];
        places[i].push_back(derivation_.define_and(lit, ~any_earlier));
        waiting[i] = derivation_.define_and(lit, any_earlier);
        if (i + 1 < waiting.size()) any_earlier = derivation_.define_or(any_earlier, lit);
      }
      forbid_any(most_false - first, std::span(waiting).subspan(first + 1));
    }
    for (size_t i = first; i < waiting.size(); ++i) places[i].push_back(waiting[i]);
    for (size_t i = 0; most_false > 1 && i < literals.size(); ++i) {
      std::vector<Lit> true_or_placed = places[i];
      true_or_placed.push_back(literals[i]);
      derivation_.add_for_now(true_or_placed);
    }
    return places;
  }

  /// Logs that no `count` of the literals are true together.
  void forbid_any(size_t count, Clause literals) {
    if (count == 0) return derivation_.add_for_now(forbidden_);
    for (size_t i = 0; i + count <= literals.size(); ++i) {
      forbidden_.push_back(~literals[i]);
      forbid_any(count - 1, literals.subspan(i + 1));
      forbidden_.pop_back();
    }
  }

  void pair_up(Lit lit, const Use& use, const Use& opposite) {
    if (use.pigeon && opposite.pigeon) {
      offer(use, {problem_.holes, lit});
      offer(opposite, {problem_.holes++, ~lit});
      return;
    }
    const size_t pigeon = use.pigeon.value_or(opposite.pigeon.value_or(problem_.pigeons.size()));
    if (pigeon == problem_.pigeons.size()) problem_.pigeons.emplace_back();
    std::vector<Perch>& perches = problem_.pigeons[pigeon];
    perches.insert(perches.end(), use.perches.begin(), use.perches.end());
    perches.insert(perches.end(), opposite.perches.begin(), opposite.perches.end());
  }

  void offer(const Use& use, Perch perch) { problem_.pigeons[use.pigeon.value()].push_back(perch); }

  Derivation& derivation_;
  Pigeonhole problem_;
  std::map<Lit, std::vector<Use>> uses_;
  std::vector<Lit> forbidden_;
};

}  // namespace

bool prove_sum(const Cardinalities& constraints, std::span<const uint32_t> weights, Var variables,
               uint64_t most_lemmas, ProofLog& log, Meter& meter) {
  uint64_t summed = 0;
  for (uint32_t i = 0; i < weights.size(); ++i)
    summed += weights[i] * constraints.literals[i].size();
  if (summed > kMostSummedLiterals) return false;

  const auto derive = [&](ProofLog* target) {
    Derivation derivation(target, variables, meter);
    PigeonholeOfSum sum(derivation);
    for (uint32_t i = 0; i < weights.size(); ++i) {
      if (weights[i] > 0) sum.add(constraints.literals[i], constraints.least[i], weights[i]);
    }
    return refute_pigeonhole(std::move(sum).finish(), derivation, most_lemmas);
  };
  // Half a proof would fill the disk for nothing, so it is rehearsed first.
  return derive(nullptr) && derive(&log);
}

}  // namespace posse
