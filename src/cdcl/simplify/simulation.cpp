#include "cdcl/simplify/simulation.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <numeric>

namespace posse::cdcl {
namespace {

constexpr uint32_t kLanes = 64;
constexpr uint32_t kFreshTurns = 8;

uint64_t in_all_lanes(bool value) { return value ? ~uint64_t{0} : 0; }

}  // namespace

Simulation::Simulation(const Circuit& circuit, Clock& clock, uint64_t seed)
    : circuit_(circuit),
      clock_(clock),
      random_(seed),
      words_(circuit.size()),
      signs_(circuit.size()),
      settled_(circuit.size()),
      leaders_(circuit.size()),
      followers_(circuit.size() - 1) {
  std::iota(followers_.begin(), followers_.end(), 1);
  words_[Circuit::kOne.var()] = in_all_lanes(true);
  draw_fresh(0);
  evaluate();
  for (Var node = 0; node < circuit.size(); ++node) signs_[node] = words_[node] & 1;
  split();
  for (uint32_t turn = 1; turn < kFreshTurns && !followers_.empty(); ++turn) {
    draw_fresh(turn);
    evaluate();
    record(split());
  }
}

uint64_t Simulation::sparse_word(uint32_t halvings) {
  assert(halvings > 0);
  uint64_t word = random_.next();
  while (--halvings > 0) word &= random_.next();
  return word;
}

void Simulation::draw_fresh(uint32_t turn) {
  const uint64_t inverted = random_.next();
  for (const Var input : circuit_.free_inputs())
    words_[input] = sparse_word(1 + turn % 4) ^ inverted;
}

void Simulation::flip_some(uint32_t flips) {
  const std::vector<Var>& inputs = circuit_.free_inputs();
  for (uint32_t lane = 1; lane < kLanes; ++lane) {
    for (uint32_t flip = 0; flip < flips; ++flip)
      words_[inputs[random_.below(inputs.size())]] ^= uint64_t{1} << lane;
  }
  clock_.spend(Steps{kLanes} * flips);
}

void Simulation::draw_mutations() {
  constexpr uint32_t kParents = 4;
  constexpr size_t kRecent = 16;
  assert(!kept_.empty());
  const std::vector<Var>& inputs = circuit_.free_inputs();
  for (uint32_t parent = 0; parent < kParents; ++parent) {
    const size_t age =
        random_.below(random_.coin() ? kept_.size() : std::min(kRecent, kept_.size()));
    const Pattern& pattern = kept_[kept_.size() - 1 - age];
    for (size_t i = 0; i < inputs.size(); ++i) {
      uint64_t& word = words_[inputs[i]];
      word = word << (kLanes / kParents) | in_all_lanes(pattern[i]) >> (kLanes - kLanes / kParents);
    }
    clock_.spend(inputs.size() / 2);
  }
  flip_some(1U << random_.below(std::bit_width(inputs.size() / 16 + 1)));
}

void Simulation::record(size_t classes) {
  // A pass is worth its time while it founds a class for so many nodes. One lucky pass buys only a
  // few more.
  constexpr double kNodesPerClass = 50'000;
  constexpr double kFewestClasses = 0.1;
  constexpr double kHighestYield = 20;
  constexpr double kWindow = 16;
  const double worthwhile = std::max(kFewestClasses, circuit_.size() / kNodesPerClass);
  yield_ += (std::min(static_cast<double>(classes) / worthwhile, kHighestYield) - yield_) / kWindow;
}

void Simulation::explore(const Budget& budget) {
  while (yield_ >= 1 && !followers_.empty() && !budget.exhausted()) {
    draw_mutations();
    evaluate();
    record(split());
  }
}

void Simulation::refine(Clause cube) {
  assert(std::ranges::all_of(cube, [&](Lit lit) { return circuit_.inputs(lit.var()).empty(); }));
  for (const Var input : circuit_.free_inputs()) words_[input] = in_all_lanes(random_.coin());
  for (const Lit lit : cube) words_[lit.var()] = in_all_lanes(lit.positive());
  flip_some(1);
  evaluate();
  split();
}

void Simulation::evaluate() {
  constexpr Var kChunk = 1024;
  uint64_t* const words = words_.data();
  const auto word = [words](Lit lit) { return words[lit.var()] ^ (uint64_t{lit.index() & 1} - 1); };
  for (Var first = 1; first < circuit_.size(); first += kChunk) {
    const Var end = std::min(first + kChunk, circuit_.size());
    Steps work = 0;
    for (Var node = first; node < end; ++node) {
      const Clause inputs = circuit_.inputs(node);
      const GateKind kind = circuit_.kind(node);
      work += inputs.size();
      if (kind == GateKind::And && inputs.size() == 2) {
        words[node] = word(inputs[0]) & word(inputs[1]);
      } else if (kind == GateKind::Ite) {
        words[node] = (word(inputs[0]) & word(inputs[1])) | (word(~inputs[0]) & word(inputs[2]));
        work += 3;
      } else if (!inputs.empty()) {
        uint64_t result = word(inputs[0]);
        for (const Lit input : inputs.subspan(1))
          result = kind == GateKind::And ? result & word(input) : result ^ word(input);
        words[node] = result;
        work += 3;
      }
    }
    clock_.spend((end - first + work) / 16);
  }
}

size_t Simulation::split() {
  strays_.clear();
  for (const Var node : followers_) {
    if (normal(node) != normal(leaders_[node])) strays_.push_back(node);
  }
  clock_.spend(followers_.size() / 3);
  if (strays_.empty()) return 0;
  // The first stray with a certain old leader and word founds a class. Node 0 marks a free slot.
  founders_.assign(std::bit_ceil(2 * strays_.size()), {0, 0});
  size_t classes = 0;
  uint64_t lanes = 0;
  for (const Var node : strays_) {
    const Var old = leaders_[node];
    assert(old < node && leaders_[old] == old);
    for (size_t slot = combine(normal(node), old);; ++slot) {
      auto& [founder, its_old] = founders_[slot & (founders_.size() - 1)];
      if (founder == 0) {
        assert(settled_[node] == 0);
        founder = node;
        its_old = old;
        ++classes;
        const uint64_t differing = normal(node) ^ normal(old);
        if ((differing & lanes) == 0) lanes |= uint64_t{1} << std::countr_zero(differing);
      }
      if (its_old != old || normal(founder) != normal(node)) continue;
      assert(founder <= node);
      leaders_[node] = founder;
      break;
    }
    clock_.spend(4);
  }
  std::erase_if(followers_,
                [&](Var node) { return leaders_[node] == node || settled_[node] != 0; });
  clock_.spend(followers_.size() / 4);
  keep(lanes);
  return classes;
}

void Simulation::keep(uint64_t lanes) {
  constexpr size_t kMostKept = 1024;
  constexpr int kMostPerPass = 4;
  const std::vector<Var>& inputs = circuit_.free_inputs();
  if (kept_.size() >= kMostKept) kept_.erase(kept_.begin(), kept_.begin() + kMostKept / 2);
  // A later lane has split what the earlier ones could not.
  for (int taken = 0; lanes != 0 && taken < kMostPerPass; ++taken) {
    const uint64_t lane = std::bit_floor(lanes);
    lanes ^= lane;
    Pattern& pattern = kept_.emplace_back(inputs.size());
    for (size_t i = 0; i < inputs.size(); ++i) pattern[i] = (words_[inputs[i]] & lane) != 0;
    clock_.spend(8 + inputs.size() / 2);
  }
}

}  // namespace posse::cdcl
