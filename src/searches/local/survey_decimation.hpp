// Survey-inspired decimation, with the backtracking of Marino, Parisi and Ricci-Tersenghi.
//
// Giving a variable a value loses the clusters of models in which it is frozen to the other. Each
// step fixes the free variables that lose the fewest, releases a smaller number of fixed ones that
// now lose the most, and lets the surveys settle. It ends well when the surveys turn trivial: no
// free variable is frozen any more, and a local search can do the rest.
//
// All of this is a guess. The fixed literals are not consequences, and may even falsify a clause.
#pragma once

#include "cnf/assignment.hpp"
#include "searches/local/survey_messages.hpp"

namespace posse {

struct DecimationPace {
  /// The share of the free variables that a step fixes.
  double step;
  /// The variables that it releases, for each that it fixes. Below 1.
  double backtrack;
  /// The surveys have settled when a sweep changes them by less than this, per variable.
  double tolerance;
};

class Decimation {
 public:
  enum class State {
    Advancing,
    Finished,     ///< the surveys are trivial, or hardly a variable is free
    Unsettled,    ///< they do not converge
    Unclustered,  ///< they count at most one cluster in the whole formula
  };

  /// Lets the surveys of the whole formula settle.
  Decimation(const SurveyGraph& graph, const DecimationPace& pace, Random& random, Meter& meter);

  State state() const { return state_; }
  /// Only while it is advancing.
  void step();

  /// Ascending.
  std::vector<Lit> fixed() const;
  /// The fixed values, and for each free variable the one that it is biased to.
  Assignment likeliest() const;

 private:
  /// The variables with the lowest keys among those that are offered.
  class Shortlist {
   public:
    void reset(size_t wanted);
    void offer(int32_t key, Var var) {
      if (key < bound_) [[unlikely]]
        add(key, var);
    }
    /// In no particular order.
    std::span<const std::pair<int32_t, Var>> chosen();

   private:
    void add(int32_t key, Var var);
    void trim();

    size_t wanted_ = 0;
    int32_t bound_ = 0;
    std::vector<std::pair<int32_t, Var>> entries_;
  };

  Var free_count() const { return surveys_.variables() - fixed_count_; }
  bool settle(uint32_t most_sweeps, double usable_change);
  /// Fills the shortlists, and returns the mean of the free variables' greater biases.
  double rank();
  void judge();

  DecimationPace pace_;
  Meter& meter_;
  Surveys surveys_;
  State state_ = State::Advancing;
  Var fixed_count_ = 0;
  /// Steps in a row after which the surveys did not settle.
  uint32_t unsettled_ = 0;
  /// The fraction of a release that is carried over to the next step.
  double owed_ = 0;
  Shortlist to_fix_;
  Shortlist to_release_;
};

}  // namespace posse
