// GenSAT (Gent and Walsh): hill-climbing on the number of satisfied clauses, put together from a
// start, a climb and a pick. GSAT, HSAT and the rest are rows of a table. Also here are the tabu
// list of TWSAT and the random walk (Mazure et al.), and clause weights (Selman and Kautz).
#include <array>
#include <cassert>

#include "searches/local/kinds.hpp"
#include "searches/local/local_search.hpp"
#include "searches/local/picks.hpp"
#include "searches/local/score_state.hpp"

namespace posse {
namespace {

/// The option's value, or for -1 the length that measures best on random 3-SAT at the threshold.
uint32_t tabu_length(const Options& options, Var variables) {
  const int64_t wanted = std::get<int64_t>(options["tabu"]);
  const double length = wanted >= 0 ? static_cast<double>(wanted) : 0.125 * variables + 1;
  return static_cast<uint32_t>(std::clamp(length, 0.0, std::max(0.0, variables - 1.0)));
}

template <class Pick>
class GenSat final : public WalkerOn<GenSat<Pick>, ScoreState> {
  using Base = WalkerOn<GenSat, ScoreState>;
  using Base::state_;

 public:
  GenSat(const Formula& formula, const Options& options, uint64_t seed)
      : Base(ScoreState(formula)),
        climb_(row_named(kClimbs, options.choice("climb")).climb),
        walk_(options.real("walk")),
        weights_(options.flag("weights")),
        random_(seed),
        tabu_list_(tabu_length(options, formula.variables())),
        times_tabu_(formula.variables()) {
    grade_scores();
  }

  void start(const Assignment& values) override {
    state_.start(values);
    std::ranges::fill(times_tabu_, 0);
    std::ranges::fill(tabu_list_, kNobody);
    std::vector<Grade> grades(values.size());
    for (Var var = 0; var < grades.size(); ++var) grades[var] = grade(var);
    pick_.reset(grades, 2 * static_cast<Grade>(bound_) + 3);
  }

  Var step(Ticks& ticks) {
    const Var var = walk_ > 0 && random_.chance(walk_) ? walk_variable() : pick_.choose(random_);
    assert(walk_ > 0 || times_tabu_[var] == 0);
    if (!tabu_list_.empty()) make_tabu(var);
    ticks += 60 + state_.flip(var, [&](Var changed) {
      if (changed != var) pick_.set(changed, grade(changed));
    });
    pick_.set(var, grade(var));
    pick_.flipped(var);
    return var;
  }

  void end_try() override {
    constexpr int32_t kHeaviest = 1 << 22;  // keeps the table of grades small
    if (!weights_ || bound_ >= kHeaviest) return;
    for (const uint32_t clause : state_.falsified().items()) {
      state_.add_weight(clause, 1, kIgnoreChanges);
    }
    grade_scores();
  }

 private:
  static constexpr Var kNobody = UINT32_MAX;

  void grade_scores() {
    bound_ = state_.score_bound();
    grade_of_score_.clear();
    for (int32_t score = -bound_; score <= bound_; ++score) {
      grade_of_score_.push_back(climb_(score, bound_));
      assert(grade_of_score_.back() > 0 &&
             grade_of_score_.back() <= 2 * static_cast<Grade>(bound_) + 3);
    }
  }

  Grade grade(Var var) const {
    assert(std::abs(state_.score(var)) <= bound_);
    const Grade by_score = grade_of_score_[static_cast<uint32_t>(state_.score(var) + bound_)];
    return times_tabu_[var] > 0 ? 0 : by_score;
  }

  Var walk_variable() {
    const Clause clause = pick_falsified(state_, random_);
    return clause[random_.below(clause.size())].var();
  }

  void make_tabu(Var var) {
    ++times_tabu_[var];
    const Var released = std::exchange(tabu_list_[oldest_], var);
    assert(released == kNobody || times_tabu_[released] > 0);
    if (++oldest_ == tabu_list_.size()) oldest_ = 0;
    if (released != kNobody && --times_tabu_[released] == 0) pick_.set(released, grade(released));
  }

  Climb climb_;
  double walk_;
  bool weights_;
  Random random_;
  Pick pick_;
  int32_t bound_ = 0;
  std::vector<Grade> grade_of_score_;
  std::vector<Var> tabu_list_;  // a ring
  size_t oldest_ = 0;
  std::vector<uint32_t> times_tabu_;  // a random walk can put a variable on the list again
};

struct NamedPick {
  std::string_view name;
  WalkerFactory make;
};

constexpr std::array<NamedPick, 6> kPicks{{
    {"random", make_walker<GenSat<RandomPick>>},
    {"fair", make_walker<GenSat<FairPick>>},
    {"unfair", make_walker<GenSat<UnfairPick>>},
    {"not-last", make_walker<GenSat<NotLastPick>>},
    {"flipped-longest-ago", make_walker<GenSat<FlippedLongestAgoPick>>},
    {"offered-longest-ago", make_walker<GenSat<OfferedLongestAgoPick>>},
}};

struct Variant {
  std::string_view name;
  std::string_view start;
  std::string_view climb;
  std::string_view pick;
  std::string_view summary;
  int64_t tabu = 0;
  int64_t flips_per_variable = 5;
};

constexpr std::array<Variant, 17> kVariants{{
    {"gensat", "random", "greedy", "random",
     "GenSAT: hill-climbing with any start, climb and pick"},
    {"gsat", "random", "greedy", "random", "GSAT: a best flip, at random"},
    {"hsat", "random", "greedy", "flipped-longest-ago", "HSAT: the best flip made longest ago"},
    {"twsat", "random", "greedy", "random", "TWSAT: GSAT with a tabu list", -1, 200},
    {"csat", "random", "cautious", "random", "CSAT: any improving flip"},
    {"tsat", "random", "timid", "random", "TSAT: the least improving flip"},
    {"isat", "random", "indifferent", "random", "ISAT: any flip that does no harm"},
    {"ssat", "random", "sideways", "random", "SSAT: sideways flips first"},
    {"osat", "opportunistic", "greedy", "random", "OSAT: GSAT from greedy starts"},
    {"dsat", "random", "greedy", "fair", "DSAT: GSAT that picks in a cycle"},
    {"usat", "random", "greedy", "unfair", "USAT: GSAT that picks the least variable"},
    {"fsat", "fixed", "greedy", "random", "FSAT: GSAT from one start"},
    {"nsat", "numerical", "greedy", "random", "NSAT: GSAT from starts in numerical order"},
    {"vsat", "variable", "greedy", "random", "VSAT: GSAT from maximally variable starts"},
    {"vdsat", "variable", "greedy", "fair", "VDSAT: VSAT's start and DSAT's pick; no randomness"},
    {"msat", "random", "greedy", "not-last", "MSAT: GSAT that avoids undoing its last flip"},
    {"ihsat", "random", "indifferent", "flipped-longest-ago", "IHSAT: ISAT's climb, HSAT's pick"},
}};

EngineKind kind_of(const Variant& variant) {
  return local_search_kind(
      variant.name, variant.summary,
      {choice_option("climb", names_of(kClimbs), variant.climb, "which flips are offered"),
       choice_option("pick", names_of(kPicks), variant.pick, "which offered flip is made"),
       count_option("tabu", variant.tabu, -1, 1e9,
                    "length of the tabu list; -1: n / 8 + 1 for n variables"),
       real_option("walk", 0, 0, 1, "probability of a random flip in a falsified clause"),
       flag_option("weights", false, "add weight to the clauses that a try leaves false")},
      make_gensat_walker, variant.start, variant.flips_per_variable);
}

}  // namespace

std::unique_ptr<Walker> make_gensat_walker(const Formula& formula, const Options& options,
                                           uint64_t seed) {
  return row_named(kPicks, options.choice("pick")).make(formula, options, seed);
}

std::vector<EngineKind> gensat_kinds() {
  std::vector<EngineKind> kinds;
  kinds.reserve(kVariants.size());
  for (const Variant& variant : kVariants) kinds.push_back(kind_of(variant));
  return kinds;
}

}  // namespace posse
