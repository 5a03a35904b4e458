// Dynamic clause weighting: flip the variable that lowers the weight of the falsified clauses
// most, and where none does, make those clauses heavier.
//
// PAWS (Thornton et al.) adds 1 to each, and after every few increases takes 1 off all that have
// grown. DDFW (Ishtaiwi et al.) moves weight to each from a satisfied neighbour; the amounts here
// are the linear ones of TaSSAT (Chowdhury, Codel and Heule).
#include <cassert>

#include "searches/local/added_weights.hpp"
#include "searches/local/kinds.hpp"
#include "searches/local/local_search.hpp"
#include "searches/local/score_state.hpp"

namespace posse {
namespace {

/// The variables whose score is positive. It may list others until it is next read.
class Improving {
 public:
  void reset(const ScoreState& state) {
    listed_.assign(state.values().size(), 0);
    vars_.resize(listed_.size() + 1);
    size_ = 0;
    for (Var var = 0; var < listed_.size(); ++var) note(state, var);
  }

  void note(const ScoreState& state, Var var) {
    const uint32_t fresh = (state.score(var) > 0 ? 1U : 0U) & ~listed_[var];
    assert(size_ < vars_.size());
    vars_[size_] = var;
    size_ += fresh;
    listed_[var] |= fresh;
  }

  /// One with the highest score, among a sample if there are many.
  std::optional<Var> best(const ScoreState& state, Random& random, Ticks& ticks) {
    constexpr size_t kSample = 64;
    std::optional<Var> chosen;
    uint64_t highest = 0;
    size_t i = size_ > kSample ? random.below(size_ - kSample + 1) : 0;
    for (size_t seen = 0; size_ > 0 && seen < kSample; ticks += 10) {
      if (i >= size_ && chosen) break;
      if (i >= size_) i = 0;
      const Var var = vars_[i];
      assert(listed_[var] == 1);
      if (state.score(var) <= 0) {
        listed_[var] = 0;
        vars_[i] = vars_[--size_];
        continue;
      }
      const uint64_t key = (static_cast<uint64_t>(state.score(var)) << 32) | (random.next() >> 32);
      if (key > highest) chosen = var;
      highest = std::max(highest, key);
      ++i;
      ++seen;
    }
    return chosen;
  }

 private:
  std::vector<uint32_t> listed_;
  std::vector<Var> vars_;
  size_t size_ = 0;
};

/// `Scheme::at_minimum(ticks)` changes weights, or returns a variable to flip all the same.
template <class Scheme>
class Weighting : public WalkerOn<Scheme, ScoreState> {
 public:
  void start(const Assignment& values) final {
    this->state_.start(values);
    improving_.reset(this->state_);
  }

  Var step(Ticks& ticks) {
    std::optional<Var> var = improving_.best(this->state_, random_, ticks);
    if (!var) var = static_cast<Scheme*>(this)->at_minimum(ticks);
    ticks += 40 + (var ? this->state_.flip(*var, noter()) : 0);
    return var.value_or(this->kNoFlip);
  }

 protected:
  Weighting(const Formula& formula, int32_t weight, uint64_t seed)
      : WalkerOn<Scheme, ScoreState>(ScoreState(formula, weight)), random_(seed) {}

  void add_weight(uint32_t clause, int32_t amount) {
    this->state_.add_weight(clause, amount, noter());
  }

  auto noter() {
    return [this](Var var) { improving_.note(this->state_, var); };
  }

  Random random_;

 private:
  Improving improving_;
};

class Paws final : public Weighting<Paws> {
 public:
  Paws(const Formula& formula, const Options& options, uint64_t seed)
      : Weighting(formula, 1, seed),
        max_increases_(options.count("max-increases")),
        flat_(options.real("flat")) {}

  std::optional<Var> at_minimum(Ticks& ticks) {
    if (random_.chance(flat_)) {
      if (const auto var = flat_move(ticks)) return var;
    }
    ticks += added_.raise(state_, noter());
    if (++increases_ % max_increases_ == 0) ticks += added_.lower(state_, noter());
    return std::nullopt;
  }

 private:
  std::optional<Var> flat_move(Ticks& ticks) {
    std::optional<Var> chosen;
    uint32_t count = 0;
    for (const uint32_t clause : state_.falsified().items()) {
      ticks += 3 * state_.formula()[clause].size();
      for (const Lit lit : state_.formula()[clause]) {
        if (state_.score(lit.var()) == 0 && random_.below(++count) == 0) chosen = lit.var();
      }
    }
    return chosen;
  }

  uint64_t max_increases_;
  double flat_;
  uint64_t increases_ = 0;
  AddedWeights added_;
};

class Ddfw final : public Weighting<Ddfw> {
 public:
  Ddfw(const Formula& formula, const Options& options, uint64_t seed)
      : Weighting(formula, initial_weight(formula), seed),
        initial_(initial_weight(formula)),
        stray_(options.real("random-donor")) {}

  std::optional<Var> at_minimum(Ticks& ticks) {
    std::optional<Var> escape;
    for (const uint32_t clause : state_.falsified().items()) {
      std::optional<uint32_t> donor =
          random_.chance(stray_) ? std::nullopt : heaviest_neighbour(clause, ticks);
      if (!donor) donor = random_donor(ticks);
      if (!donor) {  // all the weight has gathered on falsified clauses
        escape = state_.formula()[clause][random_.below(state_.formula()[clause].size())].var();
        continue;
      }
      const int32_t weight = state_.weight(*donor);
      const int32_t amount = weight == initial_ ? weight : 1 + weight / 13 + initial_ / 6;
      assert(state_.satisfied(*donor) && weight >= initial_ && amount > 0);
      add_weight(*donor, -amount);
      add_weight(clause, amount);
      ticks += 60 + 4 * state_.formula()[clause].size();
    }
    return escape;
  }

 private:
  /// Weight is only moved, so this keeps every score within 31 bits.
  static int32_t initial_weight(const Formula& formula) {
    return static_cast<int32_t>(std::clamp((1U << 30) / std::max(1U, formula.size()), 1U, 128U));
  }

  /// A satisfied clause that shares a literal, if one has at least its initial weight.
  std::optional<uint32_t> heaviest_neighbour(uint32_t clause, Ticks& ticks) const {
    std::optional<uint32_t> heaviest;
    int32_t most = initial_ - 1;
    for (const Lit lit : state_.formula()[clause]) {
      ticks += 10 + 2 * state_.occurrences()[lit].size();
      for (const uint32_t other : state_.occurrences()[lit]) {
        if (state_.weight(other) <= most || !state_.satisfied(other)) continue;
        most = state_.weight(other);
        heaviest = other;
      }
    }
    return heaviest;
  }

  std::optional<uint32_t> random_donor(Ticks& ticks) {
    constexpr int kAttempts = 200;
    for (int attempt = 0; attempt < kAttempts; ++attempt, ticks += 10) {
      const uint32_t clause = random_.below(state_.formula().size());
      if (state_.weight(clause) >= initial_ && state_.satisfied(clause)) return clause;
    }
    return std::nullopt;
  }

  int32_t initial_;
  double stray_;
};

}  // namespace

EngineKind paws_kind() {
  return local_search_kind(
      "paws", "PAWS: additive clause weights",
      {count_option("max-increases", 10, 2, 1e6, "increases of the weights between two decreases"),
       real_option("flat", 0.15, 0, 1, "probability of a sideways flip at a local minimum")},
      make_walker<Paws>);
}

EngineKind ddfw_kind() {
  return local_search_kind(
      "ddfw", "DDFW: clause weights that move from satisfied neighbours",
      {real_option("random-donor", 0.1, 0, 1, "probability that the weight comes from anywhere")},
      make_walker<Ddfw>);
}

}  // namespace posse
